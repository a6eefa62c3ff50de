package roy.stages.inputs;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.Timeline;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;
import roy.stages.report.Presentation;

/** Equations 51, 53, 55 and 57, and the regression on the lagged score. */
record FitValueAdded(Formula formula, String id, String time, SurveyDesign survey)
    implements SampleEstimator {
  static final List<String> NAMES =
      List.of("levels", "student_effects", "gains", "student_effects_in_gains", "lagged_score");

  @Override
  public List<String> required() {
    return List.of(id, time);
  }

  /** A year without inputs still gives a lagged score, and one without a score lagged inputs. */
  @Override
  public List<String> optional() {
    return formula.columns();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Table table = sample.table();
    Timeline timeline = Rows.timeline(sample, id, time);
    UnaryOperator<double[]> change = timeline.difference();
    ModelSample.of(table, formula.columns(), SurveyDesign.NONE, warnings);
    ModelSample withInputs =
        ModelSample.of(table, formula.regressorColumns(), SurveyDesign.NONE, warning -> {});
    Design design =
        Design.of(
            formula.regressors().subList(1, formula.regressors().size()),
            List.of(),
            true,
            withInputs.table());
    List<String> terms =
        Stream.concat(
                design.names().stream(), Stream.of(Term.apartFrom(design.names(), NAMES.get(4))))
            .toList();
    double[] y = formula.outcome().valuesOrMissing(table);
    Columns x = Rows.spread(design.evaluate(withInputs.table()), withInputs.rows(), y.length);
    List<double[]> outcomes =
        List.of(y, change.apply(y), change.apply(y), change.apply(change.apply(y)), y);
    List<Columns> regressors =
        List.of(x, x.map(change), x, x.map(change), x.append(Columns.of(timeline.lag(1).apply(y))));
    List<Groups> clusters = sample.clusters(warnings);
    Groups times = sample.groups(List.of(time));
    return (weights, later) -> {
      Estimates rows = new Estimates();
      for (int s = 0; s < NAMES.size(); s++) {
        String name = NAMES.get(s);
        int[] used = Rows.complete(regressors.get(s).append(Columns.of(outcomes.get(s))));
        if (used.length == 0) {
          later.accept(
              "No student is seen in enough periods in a row for "
                  + Presentation.words(name)
                  + ".");
          continue;
        }
        LinearFit fit =
            LinearRegression.fit(
                LinearProblem.of(
                        Vectors.take(outcomes.get(s), used),
                        regressors.get(s).take(used),
                        Vcov.CLASSICAL)
                    .sampled(
                        Vectors.take(weights, used),
                        clusters.stream().map(groups -> groups.take(used)).toList())
                    .absorbing(List.of(times.take(used))));
        IntStream.of(fit.kept())
            .forEach(j -> rows.put(name, terms.get(j), Rows.coefficient(fit, j)));
        rows.put(name, Term.apartFrom(terms, "n"), used.length);
        List<String> dropped =
            terms.subList(0, regressors.get(s).width()).stream()
                .filter(term -> !rows.get(name, term).exists())
                .toList();
        if (!dropped.isEmpty()) {
          later.accept(
              "Dropped from "
                  + Presentation.words(name)
                  + " as collinear, or as never changing: "
                  + String.join(", ", dropped)
                  + ".");
        }
      }
      return rows.put(FitRegression.FIT, "n", Rows.complete(x.append(Columns.of(y))).length);
    };
  }
}
