package roy.econometrics.smoothing;

import roy.econometrics.linalg.Vectors;

/**
 * Sums Σᵢ vᵢ exp(−dᵢ² / 2) at each target, where dᵢ is point i's distance from it in bandwidths.
 */
public final class KernelSum {
  private final KernelSums sums;

  public KernelSum(double bandwidth, double[] points, double[] targets) {
    sums = Kernel.GAUSSIAN.sums(points, targets, bandwidth, 0);
  }

  public double[] of(double[] values) {
    return sums.of(values, 0)[0];
  }

  /** Silverman's (1986) rule, 1.06 s n^(−1/5), with n the sum of the weights; 1 for a constant. */
  public static double silverman(double[] values, double[] weights) {
    double n = Vectors.sum(weights);
    double deviation = Vectors.deviation(values, weights) * Math.sqrt(n / (n - 1));
    return deviation > 1e-12 * Math.abs(values[0]) ? 1.06 * deviation * StrictMath.pow(n, -0.2) : 1;
  }

  /** The kernel density of weighted points. */
  public static double[] density(
      double bandwidth, double[] points, double[] weights, double[] targets) {
    return Vectors.scaled(
        new KernelSum(bandwidth, points, targets).of(weights),
        1 / (Math.sqrt(2 * Math.PI) * bandwidth * Vectors.sum(weights)));
  }
}
