package roy.stages.mte;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/**
 * Corrects a test score for the schooling that a person had on the day of the test: the paper's
 * Table A-2, after Hansen, Heckman and Mullen (2004). The score is regressed on dummies for that
 * schooling and for completed schooling; the former's effects are taken out, and the rest is
 * standardised.
 *
 * @param name the corrected column, which the equations can use
 */
record CorrectScore(String score, String atTest, String completed, String name, String weights)
    implements Stage {
  static final String GROUP = "test_score";

  static Optional<CorrectScore> read(Options model, Planner planner) {
    if (!model.has("test_score")) {
      return Optional.empty();
    }
    Options options = model.table("test_score");
    List<String> columns = new ArrayList<>();
    for (String key : List.of("score", "at_test", "completed")) {
      Optional<String> column = options.requiredText(key);
      planner.uses(options, key, column.stream().toList());
      columns.add(column.orElse(key));
    }
    return Optional.of(
        new CorrectScore(
            columns.get(0),
            columns.get(1),
            columns.get(2),
            options.text("name", columns.get(0)),
            model.text("weights", "")));
  }

  boolean gives(String column) {
    return Table.fold(name).equals(Table.fold(column));
  }

  List<String> columns() {
    return Stream.of(score, atTest, completed, weights)
        .filter(column -> !column.isEmpty())
        .toList();
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table data = context.input(Sample.DATA);
    Formula formula =
        Formula.parse("`" + score + "` ~ factor(`" + completed + "`) + factor(`" + atTest + "`)");
    ModelSample sample =
        ModelSample.of(
            data, formula.columns(), new SurveyDesign(weights, List.of()), context::warn);
    Design design = Design.of(formula.regressors(), List.of(), true, sample.table());
    Columns x = design.evaluate(sample.table());
    double[] raw = formula.outcome().values(sample.table());
    double[] w = sample.weights();
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(raw, x, weights.isEmpty() ? Vcov.CLASSICAL : Vcov.HC1)
                .sampled(w, List.of()));
    if (fit.kept().length < x.width()) {
      throw new EstimationException(
          "The effect of %s cannot be told from that of %s. It needs people who end with the same schooling, but had different amounts at the test.",
          atTest, completed);
    }
    Estimates effects = new Estimates();
    double[] corrected = raw.clone();
    for (int j : design.using(List.of(atTest))) {
      effects.put(
          GROUP,
          design.names().get(j),
          Estimate.of(fit.coefficients()[j], fit.standardErrors()[j]));
      Vectors.addTo(corrected, -fit.coefficients()[j], x.get(j));
    }
    double mean = Vectors.mean(corrected, w);
    double deviation = Vectors.deviation(corrected, w) * Math.sqrt(w.length / (w.length - 1.0));
    double[] all = Vectors.constant(data.rows(), Double.NaN);
    IntStream.range(0, w.length)
        .forEach(i -> all[sample.rows()[i]] = (corrected[i] - mean) / deviation);
    return Map.of(
        MteDesign.SCORE, Table.of(Column.ofNumbers(name, all)), Estimates.TABLE, effects.toTable());
  }
}
