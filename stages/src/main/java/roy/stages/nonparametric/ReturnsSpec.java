package roy.stages.nonparametric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.returns.Schooled;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;

/** A wage equation with one endogenous term, which is schooling. */
record ReturnsSpec(Formula formula, SurveyDesign survey) implements Serializable {
  static final int MOST_LEVELS = 30;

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

  double[] levels(Schooled data) {
    Levels.of(Column.ofNumbers(schooling(), data.schooling())).require(2, MOST_LEVELS);
    return Arrays.stream(data.schooling()).distinct().sorted().toArray();
  }

  /** Where curves are shown: the distinct deciles of schooling. */
  static double[] points(Schooled data) {
    double[] sorted = Arrays.stream(data.schooling()).sorted().toArray();
    return IntStream.range(1, 10)
        .mapToDouble(
            d -> Double.parseDouble(Numbers.significant(sorted[d * sorted.length / 10], 4)))
        .distinct()
        .toArray();
  }
}
