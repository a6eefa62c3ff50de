package roy.econometrics.smoothing;

import java.util.Arrays;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * A kernel, up to a constant. The bandwidth is the Gaussian's standard deviation, and the
 * half-width of the others.
 */
public enum Kernel {
  GAUSSIAN,
  EPANECHNIKOV,
  BIWEIGHT;

  public double at(double distance) {
    if (this == GAUSSIAN) {
      return Elementary.exp(-0.5 * distance * distance);
    }
    double parabola = Math.max(0, 1 - distance * distance);
    return this == EPANECHNIKOV ? parabola : parabola * parabola;
  }

  /** Sums from the given points to the given targets, for powers up to {@code maxPower}. */
  KernelSums sums(double[] points, double[] targets, double bandwidth, int maxPower) {
    return this == GAUSSIAN
        ? new GaussianSums(points, targets, bandwidth, maxPower)
        : new CompactSums(this == EPANECHNIKOV ? 1 : 2, points, targets, bandwidth);
  }

  /** Sums with the square of this kernel, by power and then by target. */
  double[][] squaredSums(
      double[] points, double[] targets, double bandwidth, double[] values, int maxPower) {
    if (this != GAUSSIAN) {
      return new CompactSums(this == EPANECHNIKOV ? 2 : 4, points, targets, bandwidth)
          .of(values, maxPower);
    }
    // The square is a Gaussian that is narrower by √2, in whose units distances are that much
    // longer.
    double[][] sums =
        new GaussianSums(points, targets, bandwidth / Math.sqrt(2), maxPower).of(values, maxPower);
    Arrays.setAll(sums, power -> Vectors.scaled(sums[power], StrictMath.pow(0.5, power / 2.0)));
    return sums;
  }
}
