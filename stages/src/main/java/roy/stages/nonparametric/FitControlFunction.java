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
import roy.stages.linear.FitRegression;

/** The control function of Florens, Heckman, Meghir and Vytlacil (2008). */
record FitControlFunction(ReturnsSpec spec, ControlFunction.Degrees degrees)
    implements ReturnsEstimator {
  static final String EFFECTS = "control_function";
  static final String CURVE = "control_function_ate";
  static final String SECOND_STEP = "control_function_second_step";

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Schooled all = spec.read(sample, warnings);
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
                                    power(spec.schooling(), power[0]), power("residual", power[1]))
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
              .withErrors(model.fit().standardErrors())
              .put(
                  EFFECTS,
                  "ate",
                  Vectors.mean(Vectors.map(data.schooling(), model::averageReturn), data.weights()))
              .put(EFFECTS, "tt", Vectors.mean(model.ownReturns(), data.weights()));
      Arrays.stream(points).forEach(s -> rows.put(CURVE, Numbers.exact(s), model.averageReturn(s)));
      return rows;
    };
  }

  private static String power(String name, int power) {
    return power == 0 ? "" : power == 1 ? name : name + "^" + power;
  }
}
