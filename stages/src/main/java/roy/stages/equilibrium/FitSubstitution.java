package roy.stages.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.method.Sample;

/**
 * The CES step alone: equation 4 of Meghir and Rivkin (2010), for each later skill against the
 * first. Each has its own intercept and trend, and all have one slope.
 *
 * @param instruments columns of supplies, whose ratios are the instruments; none for least squares
 */
record FitSubstitution(
    String year, List<String> prices, List<String> supplies, List<String> instruments)
    implements Stage {
  static final String GROUP = "ces";

  List<String> columns() {
    return Stream.of(List.of(year), prices, supplies, instruments).flatMap(List::stream).toList();
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table table =
        ModelSample.of(context.input(Sample.DATA), columns(), SurveyDesign.NONE, context::warn)
            .table();
    int n = table.rows();
    double[] years = ModelSample.numbers(table, year);
    if (Arrays.stream(years).distinct().count() < n) {
      throw new DataException("The technology needs one row for each value of %s.", year);
    }
    Table stacked =
        Table.concat(
            IntStream.range(1, prices.size())
                .mapToObj(
                    j ->
                        Table.of(
                            Column.ofNumbers("skill", Vectors.constant(n, j)),
                            Column.ofNumbers(
                                "time", Vectors.map(years, t -> t - Vectors.min(years))),
                            Column.ofNumbers("price", ratio(table, prices, j)),
                            Column.ofNumbers("supply", ratio(table, supplies, j)),
                            Column.ofNumbers(
                                "instrument",
                                ratio(table, instruments.isEmpty() ? supplies : instruments, j))))
                .toList());
    String controls = prices.size() == 2 ? "time" : "0 + factor(skill) + factor(skill):time";
    Formula formula =
        Formula.parse(
            "price ~ "
                + controls
                + (instruments.isEmpty() ? " + supply" : " | supply ~ instrument"));
    // The equations of one year share the first skill's errors.
    Estimates fit =
        FitRegression.of(
                formula, new SurveyDesign("", prices.size() == 2 ? List.of() : List.of("time")))
            .estimate(stacked, context::warn);
    Estimate slope = fit.get(FitRegression.COEFFICIENTS, "supply");
    if (!slope.exists()) {
      throw new EstimationException(
          "Relative supplies follow a straight trend, so their effect cannot be told from technical change.");
    }
    Estimates rows =
        SolveEquilibrium.putSlope(
                new Estimates().put(FitRegression.FIT, "n", n), GROUP, slope, context::warn)
            .put(GROUP, "n", n);
    for (int j = 1; j < prices.size(); j++) {
      rows.put(
          GROUP,
          "trend_" + prices.get(j),
          fit.get(
              FitRegression.COEFFICIENTS,
              prices.size() == 2 ? "time" : "factor(skill)" + j + ":time"));
    }
    if (!instruments.isEmpty()) {
      rows.put(
          GROUP, FitRegression.FIRST_STAGE_F, fit.value(FitRegression.FIRST_STAGE_F, "supply"));
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }

  private static double[] ratio(Table table, List<String> columns, int skill) {
    return Formula.parseTerm("log(`" + columns.get(skill) + "` / `" + columns.get(0) + "`)")
        .values(table);
  }
}
