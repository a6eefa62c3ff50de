package roy.stages.equilibrium;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.EstimationException;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.equilibrium.Sorting;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;

/**
 * Prices, profiles and home production from the cells, with the sorting into college that they
 * imply.
 */
record FitCells(SupplySteps steps) implements Stage {
  /** The table with a row for each sex, cohort and type. */
  static final String SORTING = "sorting";

  private static final double TOLERANCE = 1e-5;

  @Override
  public Map<String, Table> run(StageContext context) {
    Split split = steps.source().split();
    SupplySteps.Agreed agreed =
        steps.solve(
            EconomySource.types(context),
            steps.table().read(context.input(CellTable.CELLS)),
            EconomySource.earlier(context),
            TOLERANCE);
    TableBuilder sorting = new TableBuilder().numbers("sex", "cohort", "index");
    for (int sex = 0; sex < split.sexes(); sex++) {
      Estimate response = agreed.prices().get(SupplySteps.RESPONSE, split.sex(sex));
      if (!(response.value() >= SupplySteps.LEAST_RESPONSE)) {
        throw new EstimationException(
            "For %s, work does not rise enough with the wage to give home production a scale: the response is %.2f, and must be at least %.1f. %s",
            split.sex(sex),
            response.value(),
            SupplySteps.LEAST_RESPONSE,
            BySex.remedy(SupplySteps.RESPONSE, split, sex));
      }
      if (response.value() < 2 * response.error()) {
        context.warn(
            "For "
                + split.sex(sex)
                + ", the response of work to the wage is less than twice its standard error, and welfare rests on it. "
                + BySex.remedy(SupplySteps.RESPONSE, split, sex));
      }
      Sorting own = agreed.sorting().get(sex);
      for (int c = 0; c < own.indices().length; c++) {
        for (double index : own.indices()[c]) {
          sorting.row(sex, own.first() + c, index);
        }
      }
    }
    Map<String, Table> tables = new TreeMap<>(EconomySource.tables(agreed.prices()));
    tables.put(SORTING, sorting.build());
    return tables;
  }

  static Sorting sorting(Table table, int sex, Series sizes) {
    double[] sexes = table.numbers("sex");
    Table own = table.filter(row -> sexes[row] == sex);
    double[] indices = own.numbers("index");
    return new Sorting(
        (int) own.numbers("cohort")[0],
        Stream.of(Groups.of(own.numbers("cohort")).members())
            .map(rows -> Vectors.take(indices, rows))
            .toArray(double[][]::new),
        sizes);
  }
}
