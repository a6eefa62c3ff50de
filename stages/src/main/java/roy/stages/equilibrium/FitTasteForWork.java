package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.equilibrium.Calibration;
import roy.econometrics.equilibrium.CellModel;
import roy.econometrics.equilibrium.Economy;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** Step 4. Young workers are those up to this many years past the choice of schooling. */
record FitTasteForWork(EconomySource source, CellTable cells, int youngYears) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Table table = context.input(CellTable.CELLS);
    List<CellModel.Cell> all =
        IntStream.range(0, 2 * cells.split().sexes())
            .mapToObj(g -> cells.of(table, g / 2, g % 2))
            .flatMap(List::stream)
            .filter(cell -> cell.hours() > 0)
            .toList();
    double[] workers =
        all.stream().mapToDouble(cell -> cell.population() * cell.working()).toArray();
    Estimates rows =
        new Estimates()
            .put(
                EconomySource.REFERENCE,
                "log_wage",
                Vectors.mean(all.stream().mapToDouble(CellModel.Cell::logWage).toArray(), workers))
            .put(
                EconomySource.REFERENCE,
                "hours",
                Vectors.mean(all.stream().mapToDouble(CellModel.Cell::hours).toArray(), workers));
    Estimates earlier = EconomySource.earlier(context).putAll(rows);
    Economy economy = source.economy(context, earlier);
    for (int sex = 0; sex < cells.split().sexes(); sex++) {
      int own = sex;
      List<List<CellModel.Cell>> young =
          IntStream.range(0, 2)
              .mapToObj(
                  s ->
                      cells.of(table, own, s).stream()
                          .filter(
                              cell ->
                                  cell.hours() > 0
                                      && cell.experience() + s * cells.collegeYears() <= youngYears)
                          .toList())
              .toList();
      if (young.stream().allMatch(List::isEmpty)) {
        throw new DataException(
            "No cell of %s up to age %d has hours.",
            cells.split().sex(sex), cells.entryAge() + youngYears);
      }
      rows.put(
          EconomySource.WORK,
          cells.split().sex(sex),
          Calibration.tasteForWork(economy, sex, source.actual(earlier), young));
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
