package roy.econometrics.smoothing;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import roy.econometrics.linalg.Vectors;

/**
 * Points sorted into boxes of equal width, each box with a few nodes that can stand in for its
 * points. Any smooth function of a point is a weighted sum of its values at the box's nodes.
 *
 * <p>The nodes are Chebyshev points over the range that the box's points really cover. A box with
 * one distinct point is therefore exact, and a tight cluster keeps its relative accuracy.
 */
final class Boxes {
  /** With boxes two bandwidths wide, this interpolates a Gaussian to about 1e-9. */
  static final int NODES = 13;

  private static final double[] CHEBYSHEV =
      Vectors.generate(NODES, k -> -StrictMath.cos(Math.PI * k / (NODES - 1)));

  /** All nodes, in ascending order. */
  final double[] nodes;

  private final int[] firstNode;
  private final int[] nodeCount;
  private final double[] shares;

  Boxes(double[] points, double width) {
    double origin = Vectors.min(points);
    int boxes = (int) ((Vectors.max(points) - origin) / width) + 1;
    double[] low = Vectors.constant(boxes, Double.POSITIVE_INFINITY);
    double[] high = Vectors.constant(boxes, Double.NEGATIVE_INFINITY);
    int[] box = new int[points.length];
    for (int i = 0; i < points.length; i++) {
      box[i] = (int) ((points[i] - origin) / width);
      low[box[i]] = Math.min(low[box[i]], points[i]);
      high[box[i]] = Math.max(high[box[i]], points[i]);
    }
    int[] start = new int[boxes + 1];
    DoubleStream.Builder all = DoubleStream.builder();
    for (int b = 0; b < boxes; b++) {
      int count = high[b] - low[b] > 1e-12 * width ? NODES : 1;
      start[b + 1] = start[b] + (high[b] < low[b] ? 0 : count);
      for (int k = 0; k < start[b + 1] - start[b]; k++) {
        all.add(low[b] + (high[b] - low[b]) * (1 + CHEBYSHEV[k]) / 2);
      }
    }
    nodes = all.build().toArray();
    firstNode = new int[points.length];
    nodeCount = new int[points.length];
    shares = new double[Math.multiplyExact(points.length, NODES)];
    for (int i = 0; i < points.length; i++) {
      firstNode[i] = start[box[i]];
      nodeCount[i] = start[box[i] + 1] - start[box[i]];
      if (nodeCount[i] == 1) {
        shares[i * NODES] = 1;
      } else {
        lagrange(2 * (points[i] - low[box[i]]) / (high[box[i]] - low[box[i]]) - 1, i * NODES);
      }
    }
  }

  /** The barycentric formula (Berrut and Trefethen 2004, equations 4.2 and 5.4). */
  private void lagrange(double x, int at) {
    double total = 0;
    for (int k = 0; k < NODES; k++) {
      if (x == CHEBYSHEV[k]) {
        Arrays.fill(shares, at, at + NODES, 0);
        shares[at + k] = 1;
        return;
      }
      double size = k == 0 || k == NODES - 1 ? 0.5 : 1;
      shares[at + k] = (k % 2 == 0 ? size : -size) / (x - CHEBYSHEV[k]);
      total += shares[at + k];
    }
    for (int k = 0; k < NODES; k++) {
      shares[at + k] /= total;
    }
  }

  /** Moves each point's value to the nodes of its box. */
  double[] spread(double[] values) {
    double[] atNodes = new double[nodes.length];
    for (int i = 0; i < values.length; i++) {
      for (int k = 0; k < nodeCount[i]; k++) {
        atNodes[firstNode[i] + k] += shares[i * NODES + k] * values[i];
      }
    }
    return atNodes;
  }

  /** A function at each point, from its values at the nodes. */
  double[] interpolate(double[] atNodes) {
    double[] values = new double[firstNode.length];
    for (int i = 0; i < values.length; i++) {
      double sum = 0;
      for (int k = 0; k < nodeCount[i]; k++) {
        sum += shares[i * NODES + k] * atNodes[firstNode[i] + k];
      }
      values[i] = sum;
    }
    return values;
  }
}
