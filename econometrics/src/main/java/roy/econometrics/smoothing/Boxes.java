package roy.econometrics.smoothing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Columns;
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

  /** A box's points, and by node each point's share in it. The loops over points are vectorised. */
  private record Box(int[] members, int firstNode, Columns shares) {}

  /** All nodes, in ascending order. */
  final double[] nodes;

  private final List<Box> boxes = new ArrayList<>();
  private final int count;

  Boxes(double[] points, double width) {
    count = points.length;
    double origin = Vectors.min(points);
    int[] sizes = new int[(int) ((Vectors.max(points) - origin) / width) + 1];
    int[] places = new int[count];
    for (int i = 0; i < count; i++) {
      places[i] = sizes[(int) ((points[i] - origin) / width)]++;
    }
    int[][] members = IntStream.of(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int i = 0; i < count; i++) {
      members[(int) ((points[i] - origin) / width)][places[i]] = i;
    }
    DoubleStream.Builder all = DoubleStream.builder();
    int next = 0;
    for (int[] own : Stream.of(members).filter(rows -> rows.length > 0).toList()) {
      double[] x = Vectors.take(points, own);
      double low = Vectors.min(x);
      double range = Vectors.max(x) - low;
      Columns shares =
          range > 1e-12 * width
              ? lagrange(Vectors.map(x, point -> 2 * (point - low) / range - 1))
              : Columns.of(Vectors.constant(x.length, 1));
      boxes.add(new Box(own, next, shares));
      for (int k = 0; k < shares.width(); k++, next++) {
        all.add(low + range * (1 + CHEBYSHEV[k]) / 2);
      }
    }
    nodes = all.build().toArray();
  }

  /** The barycentric formula (Berrut and Trefethen 2004, equations 4.2 and 5.4). */
  private static Columns lagrange(double[] x) {
    double[][] terms = new double[NODES][];
    double[] total = new double[x.length];
    for (int k = 0; k < NODES; k++) {
      terms[k] =
          quotients((k % 2 == 0 ? 1 : -1) * (k == 0 || k == NODES - 1 ? 0.5 : 1), x, CHEBYSHEV[k]);
      Vectors.addTo(total, 1, terms[k]);
    }
    return Columns.of(terms).scaleRows(quotients(1, total, 0));
  }

  /**
   * The tiny term gives a point that lies on a node all but 1e-130 of its weight there, without a
   * branch.
   */
  private static double[] quotients(double numerator, double[] x, double node) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = numerator / (x[i] - node + 1e-150);
    }
    return result;
  }

  /** Moves each point's value to the nodes of its box. */
  double[] spread(double[] values) {
    double[] atNodes = new double[nodes.length];
    for (Box box : boxes) {
      System.arraycopy(
          box.shares().transposeTimes(Vectors.take(values, box.members())),
          0,
          atNodes,
          box.firstNode(),
          box.shares().width());
    }
    return atNodes;
  }

  /** A function at each point, from its values at the nodes. */
  double[] interpolate(double[] atNodes) {
    double[] values = new double[count];
    for (Box box : boxes) {
      double[] own =
          box.shares()
              .times(
                  Arrays.copyOfRange(
                      atNodes, box.firstNode(), box.firstNode() + box.shares().width()));
      int[] members = box.members();
      for (int i = 0; i < own.length; i++) {
        values[members[i]] = own[i];
      }
    }
    return values;
  }
}
