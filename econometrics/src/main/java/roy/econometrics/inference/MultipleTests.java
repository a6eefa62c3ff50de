package roy.econometrics.inference;

import java.util.stream.IntStream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Symmetric;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/** P-values that allow for a family of tests. Each takes and gives them in the same order. */
public final class MultipleTests {
  private MultipleTests() {}

  /** Holm (1979). */
  public static double[] holm(double[] p) {
    int[] order = Vectors.order(p);
    return rising(order, Vectors.generate(p.length, k -> (p.length - k) * p[order[k]]));
  }

  private static double[] rising(int[] order, double[] sorted) {
    for (int k = 0; k < sorted.length; k++) {
      sorted[k] = Math.min(1, Math.max(sorted[k], k == 0 ? 0 : sorted[k - 1]));
    }
    return Vectors.with(new double[order.length], order, sorted);
  }

  /** The lowest false discovery rate at which each is rejected (Benjamini and Hochberg 1995). */
  public static double[] falseDiscovery(double[] p) {
    int[] order = Vectors.order(p);
    double[] q = new double[p.length];
    double lowest = 1;
    for (int k = p.length - 1; k >= 0; k--) {
      lowest = Math.min(lowest, p[order[k]] * p.length / (k + 1));
      q[order[k]] = lowest;
    }
    return q;
  }

  /**
   * The same for the two steps of Benjamini, Krieger and Yekutieli (2006), as in Anderson (2008),
   * without his grid of 0.001. At the level a = q / (1 + q) the first step rejects r of m, and the
   * second has the level a m / (m − r).
   */
  public static double[] sharpened(double[] p) {
    double[] first = falseDiscovery(p);
    double[] sorted = Vectors.take(first, Vectors.order(first));
    int m = p.length;
    return Vectors.map(
        first,
        own -> {
          double level =
              IntStream.range(0, m)
                  .mapToDouble(k -> Math.max(sorted[k], own * (m - k - 1) / m))
                  .min()
                  .orElseThrow();
          return Math.min(1, level / (1 - level));
        });
  }

  /**
   * The stepdown of Romano and Wolf (2005), with normal draws that are as correlated as the
   * estimates.
   */
  public static double[] romanoWolf(
      double[] p, double[][] correlations, int draws, RandomStream random) {
    int[] order = Vectors.order(p);
    double[] limits =
        Vectors.generate(
            p.length, k -> -StandardNormal.quantile(Math.max(1e-300, p[order[k]] / 2)));
    double[][] root =
        Symmetric.of(Matrices.select(correlations, order), value -> Math.sqrt(Math.max(0, value)));
    double[] beyond = new double[p.length];
    for (int draw = 0; draw < draws; draw++) {
      double[] z = Matrices.times(root, random.normals(p.length));
      double largest = 0;
      for (int k = p.length - 1; k >= 0; k--) {
        largest = Math.max(largest, Math.abs(z[k]));
        beyond[k] += largest >= limits[k] ? 1 : 0;
      }
    }
    // The exact value lies between the test's own and Bonferroni's.
    return rising(
        order,
        Vectors.generate(
            p.length,
            k -> Math.min((p.length - k) * p[order[k]], Math.max(p[order[k]], beyond[k] / draws))));
  }
}
