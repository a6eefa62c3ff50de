package roy.econometrics.optimize;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** Nonlinear least squares, by the steps of Gauss and Newton. */
public final class LeastSquares {
  /** The weighted residuals at a point, and their derivatives by parameter. */
  public record Residuals(double[] values, Columns slopes) {}

  private LeastSquares() {}

  /** Minus half the sum of squares. */
  public static Objective objective(Function<double[], Residuals> residuals) {
    return at -> {
      Residuals r = residuals.apply(at);
      return Objective.Point.of(
          -Vectors.dot(r.values(), r.values()) / 2,
          () -> Vectors.scaled(r.slopes().transposeTimes(r.values()), -1),
          () -> r.slopes().gram(Vectors.constant(r.values().length, 1)));
    };
  }

  /**
   * Residuals should be in units of about their noise. {@code what} begins the message of a
   * failure.
   */
  public static double[] minimize(
      Function<double[], Residuals> residuals, double[] start, String what) {
    Newton.Result result = Bfgs.maximize(objective(residuals), start);
    if (!result.converged()) {
      throw new EstimationException("%s %s.", what, result.outcome().description());
    }
    return result.parameters();
  }

  /** With derivatives from central differences of this size in each parameter. */
  public static Residuals differenced(
      UnaryOperator<double[]> residuals, double[] at, double[] steps) {
    double[] values = residuals.apply(at);
    double[][] moves = Matrices.diagonal(steps);
    return new Residuals(
        values,
        Columns.of(
            values.length,
            IntStream.range(0, at.length)
                .mapToObj(
                    j ->
                        Vectors.scaled(
                            Vectors.plus(
                                residuals.apply(Vectors.plus(at, 1, moves[j])),
                                -1,
                                residuals.apply(Vectors.plus(at, -1, moves[j]))),
                            0.5 / steps[j]))
                .toList()));
  }
}
