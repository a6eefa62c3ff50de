package roy.econometrics.smoothing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Vectors;

/**
 * Exact sums for the kernels (1 − d²)ᵏ. These are polynomials, so a window that slides over the
 * sorted points need only keep its moments (Seifert, Brockmann, Engel and Gasser 1994). The moments
 * are taken afresh round a new centre every half bandwidth, which keeps rounding from building up.
 */
final class CompactSums implements KernelSums {
  private final int exponent;
  private final double[] points;
  private final double[] targets;
  private final double bandwidth;
  private final int[] pointOrder;
  private final int[] targetOrder;

  CompactSums(int exponent, double[] points, double[] targets, double bandwidth) {
    this.exponent = exponent;
    this.bandwidth = bandwidth;
    this.pointOrder = order(points);
    this.targetOrder = order(targets);
    this.points = Vectors.take(points, pointOrder);
    this.targets = Vectors.take(targets, targetOrder);
  }

  private static int[] order(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> values[i]))
        .mapToInt(i -> i)
        .toArray();
  }

  @Override
  public double[][] of(double[] values, int maxPower) {
    double[][] sums = new double[maxPower + 1][targets.length];
    double[] moments = new double[maxPower + 2 * exponent + 1];
    double[] shifted = new double[moments.length];
    double centre = Double.NEGATIVE_INFINITY;
    int from = 0;
    int to = 0;
    for (int t = 0; t < targets.length; t++) {
      for (; from < points.length && points[from] <= targets[t] - bandwidth; from++) {
        if (from < to) {
          add(moments, (points[from] - centre) / bandwidth, -values[pointOrder[from]]);
        }
      }
      if (targets[t] > centre + bandwidth / 2 || from >= to) {
        centre = targets[t];
        to = from;
        Arrays.fill(moments, 0);
      }
      for (; to < points.length && points[to] < targets[t] + bandwidth; to++) {
        add(moments, (points[to] - centre) / bandwidth, values[pointOrder[to]]);
      }
      System.arraycopy(moments, 0, shifted, 0, moments.length);
      applyKernel(shifted, (targets[t] - centre) / bandwidth);
      for (int power = 0; power <= maxPower; power++) {
        sums[power][targetOrder[t]] = shifted[power];
      }
    }
    return sums;
  }

  private static void add(double[] moments, double distance, double value) {
    double term = value;
    for (int k = 0; k < moments.length; k++) {
      moments[k] += term;
      term *= distance;
    }
  }

  /** Moves the moments to a centre further by {@code offset}, and multiplies in the kernel. */
  private void applyKernel(double[] moments, double offset) {
    for (int pass = 1; pass < moments.length; pass++) {
      for (int k = moments.length - 1; k >= pass; k--) {
        moments[k] -= offset * moments[k - 1];
      }
    }
    for (int pass = 0; pass < exponent; pass++) {
      for (int k = 0; k + 2 < moments.length; k++) {
        moments[k] -= moments[k + 2];
      }
    }
  }
}
