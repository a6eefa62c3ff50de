package roy.econometrics.smoothing;

import java.util.stream.Stream;
import roy.econometrics.linalg.Vectors;

/** Polynomial interpolation of a smooth function over a box, from its values at a grid of nodes. */
public final class Chebyshev {
  private final double[][] nodes;
  private final double[][] denominators;

  public Chebyshev(double[] low, double[] high, int points) {
    nodes = new double[low.length][];
    denominators = new double[low.length][];
    for (int d = 0; d < low.length; d++) {
      double middle = (low[d] + high[d]) / 2;
      double half = (high[d] - low[d]) / 2;
      double[] own =
          half < 1e-9
              ? new double[] {middle}
              : Vectors.generate(
                  points, k -> middle - half * StrictMath.cos(Math.PI * (k + 0.5) / points));
      nodes[d] = own;
      denominators[d] = Vectors.generate(own.length, k -> product(own, k, own[k]));
    }
  }

  private static double product(double[] nodes, int without, double x) {
    double product = 1;
    for (int k = 0; k < nodes.length; k++) {
      product *= k == without ? 1 : x - nodes[k];
    }
    return product;
  }

  public int size() {
    return Stream.of(nodes).mapToInt(own -> own.length).reduce(1, Math::multiplyExact);
  }

  public double[] node(int number) {
    double[] node = new double[nodes.length];
    int rest = number;
    for (int d = 0; d < node.length; d++) {
      node[d] = nodes[d][rest % nodes[d].length];
      rest /= nodes[d].length;
    }
    return node;
  }

  /** What each node's value counts for at a point. */
  public double[] weights(double[] at) {
    double[] weights = {1};
    for (int d = 0; d < nodes.length; d++) {
      double[] wider = new double[weights.length * nodes[d].length];
      for (int k = 0; k < nodes[d].length; k++) {
        double own = product(nodes[d], k, at[d]) / denominators[d][k];
        for (int j = 0; j < weights.length; j++) {
          wider[k * weights.length + j] = own * weights[j];
        }
      }
      weights = wider;
    }
    return weights;
  }
}
