package roy.stages.inputs;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.TeacherVariances;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;

/**
 * Teachers' effects from the rows that are not randomised, and their forecast of those that are.
 */
record FitTeachers(Formula formula, String teacher, String year, String randomised, String block)
    implements SampleEstimator {
  static final String DEVIATIONS = "deviations";
  static final String FORECAST = "forecast";

  @Override
  public List<String> required() {
    return Stream.concat(
            formula.columns().stream(),
            Stream.of(teacher, year, randomised).filter(name -> !name.isEmpty()))
        .toList();
  }

  @Override
  public List<String> optional() {
    return block.isEmpty() ? List.of() : List.of(block);
  }

  @Override
  public SurveyDesign survey() {
    return new SurveyDesign("", List.of(teacher));
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample all, Consumer<String> warnings) {
    double[] byLot =
        randomised.isEmpty()
            ? new double[all.rows().length]
            : ModelSample.dummy(randomised, ModelSample.numbers(all.table(), randomised));
    int[] own = Vectors.where(byLot, value -> value == 0);
    if (own.length == 0) {
      throw new DataException(
          "Every row is randomised, so none is left to estimate the teachers' effects from.");
    }
    ModelSample sample = all.take(own);
    Design design =
        Design.of(
            formula.regressors().subList(1, formula.regressors().size()),
            List.of(),
            true,
            all.table());
    Groups teachers = sample.groups(List.of(teacher));
    Groups classes = year.isEmpty() ? teachers : sample.groups(List.of(teacher, year));
    double[] y = formula.outcome().values(all.table());
    Columns x = design.evaluate(all.table());
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(Vectors.take(y, own), x.take(own), Vcov.CLASSICAL)
                .sampled(sample.weights(), sample.clusters(warnings))
                .absorbing(List.of(teachers)));
    if (fit.kept().length < design.size()) {
      warnings.accept(
          "Dropped, as the teachers' effects absorb them: "
              + IntStream.range(0, design.size())
                  .filter(j -> !Rows.coefficient(fit, j).exists())
                  .mapToObj(design.names()::get)
                  .collect(Collectors.joining(", "))
              + ".");
    }
    if (classes.count() == teachers.count()) {
      warnings.accept(
          "No teacher has two classes, so a teacher's effect includes all that the class shares.");
    }
    double[] net = Vectors.plus(y, -1, x.select(fit.kept()).times(fit.coefficients()));
    double[] residuals = Vectors.take(net, own);
    int[][] members = teachers.members();
    return (weights, later) -> {
      // A teacher who is drawn twice stands for two.
      List<int[]> drawn =
          Stream.of(members)
              .flatMap(rows -> Collections.nCopies((int) weights[own[rows[0]]], rows).stream())
              .toList();
      int[] rows = drawn.stream().flatMapToInt(IntStream::of).toArray();
      Groups copies =
          new Groups(
              IntStream.range(0, drawn.size())
                  .flatMap(k -> IntStream.of(drawn.get(k)).map(row -> k))
                  .toArray(),
              drawn.size());
      double mean = Vectors.sum(Vectors.take(residuals, rows)) / rows.length;
      TeacherVariances found =
          TeacherVariances.of(
              Vectors.generate(rows.length, k -> residuals[rows[k]] - mean),
              copies,
              copies.cross(classes.take(rows)));
      double[] ones = Vectors.constant(drawn.size(), 1);
      Estimates estimates =
          new Estimates()
              .put(
                  DEVIATIONS,
                  List.of("teacher", "class", "student", "estimated_effects", "shrunk_effects"),
                  new double[] {
                    Math.sqrt(found.teacher()),
                    classes.count() == teachers.count() ? Double.NaN : Math.sqrt(found.classroom()),
                    Math.sqrt(found.student()),
                    Vectors.deviation(found.means(), ones),
                    Vectors.deviation(found.shrunk(), ones)
                  });
      if (Arrays.equals(weights, all.weights())) {
        IntStream.of(fit.kept())
            .forEach(
                j ->
                    estimates.put(
                        FitRegression.COEFFICIENTS,
                        design.names().get(j),
                        Rows.coefficient(fit, j)));
        List<String> names = Rows.labels(sample.table(), teacher, teachers);
        IntStream.range(0, names.size())
            .forEach(
                t ->
                    estimates
                        .put("effects.fixed", names.get(t), found.means()[t])
                        .put(
                            "effects.shrunk",
                            names.get(t),
                            Estimate.of(found.shrunk()[t], found.deviations()[t])));
        forecast(estimates, all, Vectors.where(byLot, value -> value == 1), net, later);
      }
      return estimates;
    };
  }

  private void forecast(
      Estimates estimates,
      ModelSample all,
      int[] candidates,
      double[] net,
      Consumer<String> warnings) {
    if (randomised.isEmpty()) {
      return;
    }
    IntToDoubleFunction effect =
        row -> estimates.value("effects.shrunk", all.table().text(teacher, row));
    int[] rows =
        IntStream.of(candidates)
            .filter(
                row ->
                    !Double.isNaN(effect.applyAsDouble(row))
                        && (block.isEmpty() || !all.table().column(block).isMissing(row)))
            .toArray();
    if (rows.length == 0) {
      throw new DataException("No randomised student has a teacher with other students.");
    }
    if (rows.length < candidates.length) {
      warnings.accept(
          Numbers.count(candidates.length - rows.length, "randomised row")
              + " left out of the forecast test, for want of a block or of the teacher's effect.");
    }
    ModelSample sample = all.take(rows);
    Estimate slope =
        Rows.coefficient(
            LinearRegression.fit(
                LinearProblem.of(
                        Vectors.take(net, rows),
                        Columns.of(IntStream.of(rows).mapToDouble(effect).toArray()),
                        Vcov.CLASSICAL)
                    .sampled(
                        sample.weights(),
                        List.of(sample.groups(List.of(block.isEmpty() ? teacher : block))))
                    .absorbing(
                        List.of(
                            block.isEmpty()
                                ? new Groups(new int[rows.length], 1)
                                : sample.groups(List.of(block))))),
            0);
    estimates
        .put(FORECAST, "slope", slope)
        .put(
            FORECAST,
            "p_of_one",
            Tails.twoSided((slope.value() - 1) / slope.error(), Double.POSITIVE_INFINITY))
        .put(FORECAST, "n", rows.length);
  }
}
