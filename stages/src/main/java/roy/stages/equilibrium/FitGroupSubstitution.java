package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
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
 * Groups of one schooling, such as those of an age, as imperfect substitutes (Card and Lemieux
 * 2001). With r the log premium and s the log relative supply of group j in year t, and S that of
 * all groups,
 *
 * <pre>r(j, t) = a(j) + trend(t) − S(t) / σE − (s(j, t) − S(t)) / σA</pre>
 *
 * <p>where σE is the elasticity between schoolings and σA that between groups. With an effect for
 * each year instead, σA needs neither S nor the trend.
 *
 * @param aggregate the column of S; empty if there is none
 */
record FitGroupSubstitution(
    DemandTrend trend, String premium, String supply, String group, String aggregate)
    implements Stage {
  static final String BETWEEN = "ces_groups";
  static final String WITH_YEARS = "ces_groups_year_effects";

  List<String> columns() {
    return Stream.of(trend.year(), premium, supply, group, aggregate)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    ModelSample sample =
        ModelSample.of(context.input(Sample.DATA), columns(), SurveyDesign.NONE, context::warn);
    Table table = sample.table();
    int n = table.rows();
    if (sample.groups(List.of(trend.year(), group)).count() < n) {
      throw new DataException(
          "The technology needs one row for each value of %s and %s.", trend.year(), group);
    }
    double[] all = aggregate.isEmpty() ? new double[n] : ModelSample.numbers(table, aggregate);
    Table named =
        Table.of(
            Stream.concat(
                    Stream.of(
                        table.column(group).renamed("band"),
                        Column.ofNumbers("premium", ModelSample.numbers(table, premium)),
                        Column.ofNumbers("overall", all),
                        Column.ofNumbers(
                            "own", Vectors.plus(ModelSample.numbers(table, supply), -1, all))),
                    trend.columns(table).stream())
                .toList());
    Function<String, Estimates> fit =
        right ->
            FitRegression.of(
                    Formula.parse("premium ~ " + right),
                    new SurveyDesign("", List.of(DemandTrend.TIME)))
                .estimate(named, context::warn);
    Estimates rows = new Estimates().put(FitRegression.FIT, "n", n);
    BiConsumer<String, Estimate> put =
        (name, slope) ->
            SolveEquilibrium.putSlope(rows, name, slope, context::warn).put(name, "n", n);
    if (!aggregate.isEmpty()) {
      Estimates both = fit.apply(String.join(" + ", trend.terms()) + " + overall + own | band");
      put.accept(FitSubstitution.GROUP, FitSubstitution.slope(both, "overall"));
      trend.put(
          rows, FitSubstitution.GROUP, premium, term -> both.get(FitRegression.COEFFICIENTS, term));
      put.accept(BETWEEN, FitSubstitution.slope(both, "own"));
    }
    put.accept(
        WITH_YEARS, FitSubstitution.slope(fit.apply("own | band + " + DemandTrend.TIME), "own"));
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
