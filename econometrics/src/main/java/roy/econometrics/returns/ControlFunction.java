package roy.econometrics.returns;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * Florens, Heckman, Meghir and Vytlacil (2008), equations 32 and 33. The mean of each random
 * coefficient is a polynomial in the first stage's residual V, with a mean of zero.
 */
public final class ControlFunction {
  /**
   * The degrees of the polynomials.
   *
   * @param random K, the highest power of schooling whose coefficient differs by person
   */
  public record Degrees(int schooling, int random, int residual) implements Serializable {
    /** The powers of schooling and of the residual in each regressor after the controls. */
    public List<int[]> powers() {
      return Stream.concat(
              IntStream.rangeClosed(1, schooling).mapToObj(s -> new int[] {s, 0}),
              IntStream.rangeClosed(0, random)
                  .boxed()
                  .flatMap(s -> IntStream.rangeClosed(1, residual).mapToObj(v -> new int[] {s, v})))
          .toList();
    }
  }

  private final Schooled data;
  private final List<int[]> powers;
  private final List<double[]> controls = new ArrayList<>();
  private final LinearFit fit;
  private final int first;

  public ControlFunction(Schooled data, Degrees degrees, Vcov vcov) {
    this.data = data;
    powers = degrees.powers();
    LinearRegression stage =
        new LinearRegression(
            LinearProblem.of(data.schooling(), data.known(), Vcov.CLASSICAL)
                .sampled(data.weights(), List.of()));
    double[] residual = stage.unexplainedBy(stage.fit(LinearRegression.Estimator.TSLS, 0));
    for (int[] power : powers) {
      double[] raw = Vectors.map(residual, v -> StrictMath.pow(v, power[1]));
      double mean = power[1] == 0 ? 0 : Vectors.mean(raw, data.weights());
      controls.add(Vectors.map(raw, value -> value - mean));
    }
    fit =
        LinearRegression.fit(
            LinearProblem.of(
                    data.outcome(),
                    data.controls()
                        .append(
                            Columns.of(
                                residual.length,
                                IntStream.range(0, powers.size())
                                    .mapToObj(
                                        j ->
                                            Vectors.product(
                                                controls.get(j),
                                                Vectors.map(
                                                    data.schooling(),
                                                    s -> StrictMath.pow(s, powers.get(j)[0]))))
                                    .toList())),
                    vcov)
                .sampled(data.weights(), List.of()));
    first = fit.kept().length - powers.size();
    if (first < 0 || fit.kept()[first] != data.controls().width()) {
      throw new EstimationException(
          "The control function is not identified: the instruments do not set schooling apart from its residual. Lower the degrees.");
    }
  }

  /** The second step, whose errors take the residual as data. */
  public LinearFit fit() {
    return fit;
  }

  private double slope(double schooling, IntToDoubleFunction control) {
    return Vectors.sum(
        Vectors.generate(
            powers.size(),
            j ->
                powers.get(j)[0] == 0
                    ? 0
                    : fit.coefficients()[first + j]
                        * powers.get(j)[0]
                        * StrictMath.pow(schooling, powers.get(j)[0] - 1)
                        * control.applyAsDouble(j)));
  }

  /** The return to a little more schooling, over everyone, had they this much. */
  public double averageReturn(double schooling) {
    return slope(schooling, j -> powers.get(j)[1] == 0 ? 1 : 0);
  }

  /** By row, the return of people with its schooling and its residual. */
  public double[] ownReturns() {
    return Vectors.generate(
        data.schooling().length, row -> slope(data.schooling()[row], j -> controls.get(j)[row]));
  }
}
