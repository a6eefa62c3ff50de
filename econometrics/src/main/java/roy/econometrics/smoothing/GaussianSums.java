package roy.econometrics.smoothing;

import java.util.Arrays;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * Gaussian kernel sums in linear time: points and targets are replaced by the nodes of their boxes,
 * and only nodes meet. This is one level of Fong and Darve's (2009) black-box multipole method.
 */
final class GaussianSums implements KernelSums {
  /** Beyond this many bandwidths the kernel is below 1e-21. */
  private static final double REACH = 10;

  private final Boxes sources;
  private final Boxes targets;
  private final int[] firstSource;

  /** By power, target node, and source node counted from the first in reach. */
  private final double[][][] kernel;

  @SuppressWarnings("ReferenceEquality") // Only saves building the same boxes twice.
  GaussianSums(double[] points, double[] at, double bandwidth, int maxPower) {
    sources = new Boxes(points, 2 * bandwidth);
    targets = at == points ? sources : new Boxes(at, 2 * bandwidth);
    firstSource = new int[targets.nodes.length];
    kernel = new double[maxPower + 1][targets.nodes.length][];
    int from = 0;
    int to = 0;
    for (int t = 0; t < targets.nodes.length; t++) {
      double target = targets.nodes[t];
      while (to < sources.nodes.length && sources.nodes[to] < target + REACH * bandwidth) {
        to++;
      }
      while (from < to && sources.nodes[from] < target - REACH * bandwidth) {
        from++;
      }
      firstSource[t] = from;
      double[] distance =
          Vectors.map(Arrays.copyOfRange(sources.nodes, from, to), p -> (p - target) / bandwidth);
      kernel[0][t] = Elementary.exp(Vectors.product(Vectors.scaled(distance, -0.5), distance));
      for (int power = 1; power <= maxPower; power++) {
        kernel[power][t] = Vectors.product(kernel[power - 1][t], distance);
      }
    }
  }

  @Override
  public double[][] of(double[] values, int maxPower) {
    double[] spread = sources.spread(values);
    double[][] sums = new double[maxPower + 1][];
    for (int power = 0; power <= maxPower; power++) {
      double[] atNodes = new double[firstSource.length];
      for (int t = 0; t < atNodes.length; t++) {
        atNodes[t] = Vectors.dot(kernel[power][t], spread, firstSource[t]);
      }
      sums[power] = targets.interpolate(atNodes);
    }
    return sums;
  }
}
