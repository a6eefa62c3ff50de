package roy.econometrics.inference;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * Tests and bands from bootstrap draws. The draws are given by parameter, and then by replicate.
 */
public final class BootstrapTests {
  private BootstrapTests() {}

  /**
   * The p-value of the hypothesis that all parameters are zero, from their sum of squares and that
   * of the recentred draws. The estimate counts as one more draw, so the value is never zero.
   */
  public static double allZero(double[] estimates, double[][] draws) {
    double observed = Vectors.dot(estimates, estimates);
    return shareAtLeast(observed, byReplicate(estimates, draws, gaps -> Vectors.dot(gaps, gaps)));
  }

  /** The share of the draws at or above a value, counting the value as one of them. */
  public static double shareAtLeast(double observed, double[] draws) {
    double[] finite = Arrays.stream(draws).filter(Double::isFinite).toArray();
    return Double.isNaN(observed) || finite.length == 0
        ? Double.NaN
        : (1.0 + Vectors.where(finite, d -> d >= observed).length) / (1 + finite.length);
  }

  /** The number of standard errors within which 95% of the draws keep all parameters at once. */
  public static double uniformCritical(double[] estimates, double[] errors, double[][] draws) {
    double[] largest =
        byReplicate(
            estimates,
            draws,
            gaps -> Vectors.max(Vectors.generate(gaps.length, j -> Math.abs(gaps[j]) / errors[j])));
    double[] finite = Arrays.stream(largest).filter(Double::isFinite).toArray();
    return finite.length == 0 ? Double.NaN : Quantiles.of(finite, 0.95);
  }

  /** The covariance matrix of the draws. */
  public static double[][] covariance(double[][] draws) {
    double[] ones = Vectors.constant(draws[0].length, 1);
    Columns centred =
        Columns.of(draws).map(values -> Vectors.plus(values, -Vectors.mean(values, ones), ones));
    return Matrices.scaled(centred.gram(ones), 1.0 / (ones.length - 1));
  }

  private static double[] byReplicate(
      double[] estimates, double[][] draws, ToDoubleFunction<double[]> statistic) {
    return Stream.of(Matrices.transpose(draws))
        .mapToDouble(draw -> statistic.applyAsDouble(Vectors.plus(draw, -1, estimates)))
        .toArray();
  }
}
