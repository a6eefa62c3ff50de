package roy.econometrics.inference;

import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** The filling of a sandwich covariance: the variance of a sum of scores. */
public final class Sandwich {
  private Sandwich() {}

  /**
   * Sums the outer products of the scores {@code factor · x}, by row or within clusters. Several
   * clusterings combine by inclusion and exclusion (Cameron, Gelbach and Miller 2011). A clustered
   * sum is multiplied by G / (G − 1), with G the smallest number of clusters.
   */
  public static double[][] meat(Columns x, double[] factor, List<Groups> clusters) {
    if (clusters.isEmpty()) {
      return x.gram(Vectors.product(factor, factor));
    }
    int fewest = fewest(clusters);
    if (fewest < 2) {
      throw new EstimationException(
          "All rows are in one cluster, so there are no clustered standard errors.");
    }
    double[][] meat = new double[x.width()][x.width()];
    for (int subset = 1; subset < 1 << clusters.size(); subset++) {
      int chosen = subset;
      Groups cells =
          IntStream.range(0, clusters.size())
              .filter(j -> (chosen >> j & 1) == 1)
              .mapToObj(clusters::get)
              .reduce(Groups::cross)
              .orElseThrow();
      Columns sums =
          Columns.of(cells.count(), x.list().stream().map(c -> cells.sums(c, factor)).toList());
      double sign = Integer.bitCount(subset) % 2 == 1 ? 1 : -1;
      meat = Matrices.plus(meat, sign, sums.gram(Vectors.constant(cells.count(), 1)));
    }
    return Matrices.scaled(meat, fewest / (fewest - 1.0));
  }

  public static int fewest(List<Groups> clusters) {
    return clusters.stream().mapToInt(Groups::count).min().orElse(0);
  }
}
