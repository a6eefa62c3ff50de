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
 * @param inLogRatios whether each column is a later skill's log ratio to the first already
 */
record FitSubstitution(
    DemandTrend trend,
    List<String> prices,
    List<String> supplies,
    List<String> instruments,
    boolean inLogRatios)
    implements Stage {
  static final String GROUP = "ces";

  List<String> columns() {
    return Stream.of(List.of(trend.year()), prices, supplies, instruments)
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table table =
        ModelSample.of(context.input(Sample.DATA), columns(), SurveyDesign.NONE, context::warn)
            .table();
    int n = table.rows();
    if (Arrays.stream(ModelSample.numbers(table, trend.year())).distinct().count() < n) {
      throw new DataException(
          "The technology needs one row for each value of %s, or a group that tells them apart.",
          trend.year());
    }
    int first = inLogRatios ? 0 : 1;
    boolean one = prices.size() == first + 1;
    Table stacked =
        Table.concat(
            IntStream.range(first, prices.size())
                .mapToObj(
                    j ->
                        Table.of(
                            Stream.concat(
                                    Stream.of(
                                        Column.ofNumbers("skill", Vectors.constant(n, j)),
                                        Column.ofNumbers("price", ratio(table, prices, j)),
                                        Column.ofNumbers("supply", ratio(table, supplies, j)),
                                        Column.ofNumbers(
                                            "instrument",
                                            ratio(
                                                table,
                                                instruments.isEmpty() ? supplies : instruments,
                                                j))),
                                    trend.columns(table).stream())
                                .toList()))
                .toList());
    String controls =
        one
            ? String.join(" + ", trend.terms())
            : "0 + factor(skill) + factor(skill):"
                + String.join(" + factor(skill):", trend.terms());
    Formula formula =
        Formula.parse(
            "price ~ "
                + controls
                + (instruments.isEmpty() ? " + supply" : " | supply ~ instrument"));
    // The equations of one year share the first skill's errors.
    Estimates fit =
        FitRegression.of(formula, new SurveyDesign("", one ? List.of() : List.of(DemandTrend.TIME)))
            .estimate(stacked, context::warn);
    Estimates rows =
        SolveEquilibrium.putSlope(
                new Estimates().put(FitRegression.FIT, "n", n),
                GROUP,
                slope(fit, "supply"),
                context::warn)
            .put(GROUP, "n", n);
    for (int j = first; j < prices.size(); j++) {
      String own = one ? "" : "factor(skill)" + j + ":";
      trend.put(
          rows, GROUP, prices.get(j), term -> fit.get(FitRegression.COEFFICIENTS, own + term));
    }
    if (!instruments.isEmpty()) {
      rows.put(
          GROUP, FitRegression.FIRST_STAGE_F, fit.value(FitRegression.FIRST_STAGE_F, "supply"));
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }

  static Estimate slope(Estimates fit, String term) {
    Estimate slope = fit.get(FitRegression.COEFFICIENTS, term);
    if (!slope.exists()) {
      throw new EstimationException(
          "Relative supplies follow the trend, so their effect cannot be told from technical change.");
    }
    return slope;
  }

  private double[] ratio(Table table, List<String> columns, int skill) {
    return Formula.parseTerm(
            inLogRatios
                ? "I(`" + columns.get(skill) + "`)"
                : "log(`" + columns.get(skill) + "` / `" + columns.get(0) + "`)")
        .values(table);
  }
}
