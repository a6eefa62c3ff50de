package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.equilibrium.Sorting;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** Step 4. */
record FitTasteForWork(SupplySteps steps) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Split split = steps.source().split();
    Estimates earlier = EconomySource.earlier(context);
    List<Sorting> sorting =
        IntStream.range(0, split.sexes())
            .mapToObj(
                sex ->
                    FitCells.sorting(
                        context.input(FitCells.SORTING),
                        sex,
                        Paths.get(earlier, FitCohorts.SIZE + split.sex(sex))))
            .toList();
    return EconomySource.tables(
        steps.work(
            EconomySource.types(context),
            steps.table().read(context.input(CellTable.CELLS)),
            earlier,
            sorting));
  }
}
