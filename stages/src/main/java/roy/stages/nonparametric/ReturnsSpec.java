package roy.stages.nonparametric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.returns.Schooled;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;

/** A wage equation with one endogenous term, which is schooling. */
record ReturnsSpec(Formula formula, SurveyDesign survey) implements Serializable {
  static final int MOST_LEVELS = 30;
  private static final int FEWEST_LEVELS = 6;

  String schooling() {
    return formula.endogenous().get(0).name();
  }

  Design controls(Table table, Consumer<String> warnings) {
    return Design.of(formula.regressors(), List.of(), true, table).independent(table, warnings);
  }

  Schooled read(ModelSample sample, Consumer<String> warnings) {
    Table table = sample.table();
    return new Schooled(
        formula.outcome().values(table),
        formula.endogenous().get(0).values(table),
        controls(table, warnings).evaluate(table),
        Design.of(formula.instruments(), formula.regressors(), true, table).evaluate(table),
        sample.weights());
  }

  /**
   * For estimators that need each person's rank in the first stage, which two levels do not reveal.
   */
  Schooled readGraded(ModelSample sample, String estimator, Consumer<String> warnings) {
    Schooled data = read(sample, warnings);
    long levels = Arrays.stream(data.schooling()).distinct().count();
    if (levels <= 2) {
      throw new DataException(
          "%s is inconsistent where schooling has only two values, as %s has. Use the estimator iv, or the method mte.",
          estimator, schooling());
    }
    if (levels < FEWEST_LEVELS) {
      warnings.accept(
          estimator
              + " takes schooling to be continuous. With the "
              + levels
              + " values of "
              + schooling()
              + " it may be far off; iv is not.");
    }
    return data;
  }

  double[] levels(Schooled data) {
    Levels.of(Column.ofNumbers(schooling(), data.schooling())).require(2, MOST_LEVELS);
    return Arrays.stream(data.schooling()).distinct().sorted().toArray();
  }

  /** Where curves are shown: the distinct deciles of schooling. */
  static double[] points(Schooled data) {
    return Arrays.stream(
            Quantiles.weighted(
                data.schooling(), data.weights(), Vectors.generate(9, d -> (d + 1) / 10.0 + 1e-9)))
        .map(s -> Double.parseDouble(Numbers.significant(s, 4)))
        .distinct()
        .toArray();
  }
}
