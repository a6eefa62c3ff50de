package roy.econometrics.inference;

import java.util.function.UnaryOperator;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** Standard errors of smooth functions of estimates. */
public final class DeltaMethod {
  /** The step of the central differences, in standard errors. */
  private static final double STEP = 1e-3;

  private DeltaMethod() {}

  /** The parameters should be well conditioned, such as coordinates on a {@code Basis}. */
  public static double[] standardErrors(
      UnaryOperator<double[]> function, double[] estimates, double[][] covariance) {
    return Matrices.standardErrors(covariance(function, estimates, covariance));
  }

  public static double[][] covariance(
      UnaryOperator<double[]> function, double[] estimates, double[][] covariance) {
    return Matrices.sandwich(slopes(function, estimates, covariance), covariance);
  }

  /** By value of the function, its derivatives. */
  public static double[][] slopes(
      UnaryOperator<double[]> function, double[] estimates, double[][] covariance) {
    double[][] slopes = new double[estimates.length][];
    for (int j = 0; j < estimates.length; j++) {
      double step = STEP * Math.sqrt(Math.abs(covariance[j][j]));
      double[] up = estimates.clone();
      double[] down = estimates.clone();
      up[j] += step;
      down[j] -= step;
      slopes[j] =
          Vectors.scaled(Vectors.plus(function.apply(up), -1, function.apply(down)), 0.5 / step);
    }
    return Matrices.transpose(slopes);
  }
}
