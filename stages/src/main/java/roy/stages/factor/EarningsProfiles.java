package roy.stages.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.ModelSample;
import roy.stages.formula.Term;

/**
 * Equation 25 by least squares: a profile for each level, and year effects that all levels share.
 */
final class EarningsProfiles {
  private final Design design;
  private final double[][] coefficients;

  /** By row of the panel. */
  final double[] residuals;

  /** Adds the coefficients to the estimates, with errors clustered by person. */
  EarningsProfiles(
      EarningsPanel panel, ModelSample sample, int[] levels, int count, Estimates estimates) {
    Table table = sample.table();
    List<Term> terms = new ArrayList<>(panel.formula().regressors());
    if (!panel.formula().hasIntercept()) {
      terms.add(0, new Term(List.of()));
    }
    design = Design.of(terms, List.of(), true, table);
    Columns shared = design.evaluate(table);
    Columns x = Columns.none(table.rows());
    List<String> names = new ArrayList<>();
    for (int level = 0; level < count; level++) {
      int own = level;
      x =
          x.append(
              shared.scaleRows(Vectors.generate(levels.length, i -> levels[i] == own ? 1 : 0)));
      design.names().forEach(name -> names.add(name + " at level " + own));
    }
    List<String> years =
        panel
            .year()
            .map(year -> otherYears(table.column(year), panel.baseYear()))
            .orElse(List.of());
    for (String year : years) {
      Column column = table.column(panel.year().orElseThrow());
      x =
          x.append(
              Columns.of(
                  Vectors.generate(levels.length, i -> column.text(i).equals(year) ? 1 : 0)));
      names.add("the effect of " + year);
    }
    double[] y = panel.formula().outcome().values(table);
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(y, x, Vcov.CLASSICAL)
                .sampled(sample.weights(), List.of(sample.groups(List.of(panel.id())))));
    if (fit.kept().length < x.width()) {
      int first =
          IntStream.range(0, x.width())
              .filter(j -> Arrays.binarySearch(fit.kept(), j) < 0)
              .findFirst()
              .orElseThrow();
      throw new DataException(
          "In the earnings profile, %s is collinear with other terms. Age, cohort and year effects cannot all be free, and each level needs people in the panel.",
          names.get(first));
    }
    residuals = Vectors.plus(y, -1, x.times(fit.coefficients()));
    coefficients = new double[count][];
    Arrays.setAll(
        coefficients,
        s -> Arrays.copyOfRange(fit.coefficients(), s * design.size(), (s + 1) * design.size()));
    double[] errors = fit.standardErrors();
    for (int j = 0; j < errors.length; j++) {
      int level = j / design.size();
      estimates.put(
          level < count ? ImputeEarnings.profile(level) : "year_effects",
          level < count
              ? design.names().get(j % design.size())
              : years.get(j - count * design.size()),
          Estimate.of(fit.coefficients()[j], errors[j]));
    }
  }

  private static List<String> otherYears(Column year, double base) {
    List<String> years = new ArrayList<>(Design.levels(year));
    if (!years.remove(Double.isNaN(base) ? years.get(0) : Numbers.exact(base))) {
      throw new DataException(
          "The base year %s is not among the values of %s.", Numbers.exact(base), year.name());
    }
    return years;
  }

  /** Log earnings in the prices of the base year. */
  double[] predict(int level, Table people) {
    return design.evaluateOther(people).times(coefficients[level]);
  }
}
