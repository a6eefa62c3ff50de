package roy.stages.clean;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.options.Options;

/** Replaces a column's missing values by their least-squares prediction from other columns. */
public final class FillMissing {
  /** Ends the name of the group with a regression's size and fit. */
  static final String FIT = ".fit";

  private FillMissing() {}

  /** Reads a sample's option {@code fill}. */
  public static List<Formula> read(Options sample) {
    List<Formula> formulas = new ArrayList<>();
    for (String text : sample.texts("fill")) {
      try {
        Formula formula = Formula.parse(text);
        formula.whyNotPlain().ifPresent(why -> sample.error("fill", why));
        if (!formula.outcome().isColumn()) {
          sample.error("fill", "needs a plain column to the left of \"~\".");
        }
        formulas.add(formula);
      } catch (DataException e) {
        sample.error("fill", String.valueOf(e.getMessage()));
      }
    }
    return formulas;
  }

  /** With an {@code id}, each person's first complete row alone enters the regression. */
  static Table apply(
      Table data, Formula formula, String id, Estimates fits, Consumer<String> warnings) {
    String name = formula.outcome().columns().get(0);
    double[] values = ModelSample.numbers(data, name).clone();
    List<Column> predictors = formula.regressorColumns().stream().map(data::column).toList();
    int[] complete =
        IntStream.range(0, data.rows())
            .filter(row -> predictors.stream().noneMatch(column -> column.isMissing(row)))
            .toArray();
    Set<String> seen = new HashSet<>();
    int[] known =
        IntStream.of(complete)
            .filter(
                row -> !Double.isNaN(values[row]) && (id.isEmpty() || seen.add(data.text(id, row))))
            .toArray();
    int[] missing = IntStream.of(complete).filter(row -> Double.isNaN(values[row])).toArray();
    Table used = data.select(Table.distinctNames(formula.columns()));
    Design design = Design.of(formula.regressors(), List.of(), true, used.take(known));
    if (known.length <= design.size()) {
      throw new DataException(
          "%s cannot be filled: only %s it and its predictors.",
          name, known.length == 1 ? "1 row has" : known.length + " rows have");
    }
    double[] y = Vectors.take(values, known);
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(y, design.evaluate(used.take(known)), Vcov.CLASSICAL));
    Design kept = design.select(fit.kept());
    if (kept.size() < design.size()) {
      warnings.accept(
          "Dropped as collinear in filling "
              + name
              + ": "
              + design.names().stream()
                  .filter(term -> !kept.names().contains(term))
                  .collect(Collectors.joining(", "))
              + ".");
    }
    for (int j = 0; j < kept.size(); j++) {
      fits.put(
          name, kept.names().get(j), Estimate.of(fit.coefficients()[j], fit.standardErrors()[j]));
    }
    double spread = Vectors.deviation(y, Vectors.constant(y.length, 1));
    fits.put(name + FIT, "n", y.length)
        .put(name + FIT, "r2", 1 - fit.weightedSquares() / (y.length * spread * spread))
        .put(name + FIT, "filled", missing.length);
    return data.with(
        Column.ofNumbers(
            data.column(name).name(),
            Vectors.with(
                values,
                missing,
                kept.evaluateOther(used.take(missing)).times(fit.coefficients()))));
  }
}
