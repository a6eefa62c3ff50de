package roy.stages.nonparametric;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.Vcov;
import roy.econometrics.returns.ControlFunction;
import roy.econometrics.returns.Schooled;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;

/** The control function of Florens, Heckman, Meghir and Vytlacil (2008). */
record FitControlFunction(ReturnsSpec spec, ControlFunction.Degrees degrees)
    implements ReturnsEstimator {
  static final String EFFECTS = "control_function";
  static final String CURVE = "control_function_ate";

  /** By level, the return of those whose own schooling is nearest to it. */
  static final String TREATED = "control_function_tt";

  static final String SECOND_STEP = "control_function_second_step";

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Schooled all = spec.readGraded(sample, "The control function", warnings);
    FitRegression.of(spec.formula(), spec.survey())
        .estimate(
            sample.table(),
            warning ->
                Optional.of(warning).filter(text -> text.startsWith("Weak")).ifPresent(warnings));
    double[] points = ReturnsSpec.points(all);
    List<String> names =
        Stream.concat(
                spec.controls(sample.table(), warning -> {}).names().stream(),
                degrees.powers().stream()
                    .map(
                        power ->
                            Stream.of(
                                    power(spec.schooling(), power[0]),
                                    power(
                                        Term.apartFrom(spec.formula().columns(), "residual"),
                                        power[1]))
                                .filter(part -> !part.isEmpty())
                                .collect(Collectors.joining(":"))))
            .toList();
    return (weights, later) -> {
      Schooled data = all.weighted(weights);
      ControlFunction model = new ControlFunction(data, degrees, Vcov.CLASSICAL);
      Estimates rows =
          new Estimates()
              .put(
                  SECOND_STEP,
                  IntStream.of(model.fit().kept()).mapToObj(names::get).toList(),
                  model.fit().coefficients())
              .withCovariance(model.fit().covariance())
              .put(
                  EFFECTS,
                  "ate",
                  Vectors.mean(
                      Vectors.map(data.schooling(), model::averageReturn), data.weights()));
      double[] own = model.ownReturns();
      for (double s : points) {
        double[] near =
            Vectors.generate(
                own.length, i -> nearest(points, data.schooling()[i]) == s ? data.weights()[i] : 0);
        rows.put(TREATED, Numbers.exact(s), Vectors.mean(own, near));
      }
      Arrays.stream(points).forEach(s -> rows.put(CURVE, Numbers.exact(s), model.averageReturn(s)));
      return rows;
    };
  }

  private static double nearest(double[] points, double schooling) {
    return points[Vectors.placeOfMax(Vectors.map(points, point -> -Math.abs(point - schooling)))];
  }

  private static String power(String name, int power) {
    return power == 0 ? "" : power == 1 ? name : name + "^" + power;
  }
}
