package roy.econometrics.random;

import java.util.List;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * Standard normal shocks, of which a share is common to each cluster.
 *
 * @param shares for each clustering, the correlation of two rows that have only it in common
 */
public record SharedShocks(int rows, List<Groups> clusters, double[] shares) {
  private static final double MOST_SHARED = 0.99;

  /**
   * Estimates the shares from the products of residuals within clusters. Two rows' product has the
   * mean ρ times that of their sensitivities.
   *
   * @param sensitivities by row, the covariance of its residual with its shock
   */
  public static SharedShocks of(double[] residuals, double[] sensitivities, List<Groups> clusters) {
    double[][] pairs =
        clusters.stream()
            .map(
                one ->
                    Vectors.generate(
                        clusters.size(),
                        other -> pairs(one.cross(clusters.get(other)), sensitivities)))
            .toArray(double[][]::new);
    double[] shares =
        Vectors.map(
            new Semidefinite(pairs)
                .solve(Vectors.generate(clusters.size(), c -> pairs(clusters.get(c), residuals))),
            share -> share > 0 ? share : 0);
    double total = Vectors.sum(shares);
    return new SharedShocks(
        residuals.length,
        clusters,
        total > MOST_SHARED ? Vectors.scaled(shares, MOST_SHARED / total) : shares);
  }

  /** For residuals that all have one variance. */
  public static SharedShocks of(double[] residuals, List<Groups> clusters) {
    return of(
        residuals,
        Vectors.constant(residuals.length, Vectors.norm(residuals) / Math.sqrt(residuals.length)),
        clusters);
  }

  /** The sum of the products of all pairs of different rows within a group. */
  private static double pairs(Groups groups, double[] values) {
    double[] sums = groups.sums(values);
    return groups.count() == values.length
        ? 0
        : Vectors.dot(sums, sums) - Vectors.dot(values, values);
  }

  public double[] draw(RandomStream random) {
    double[] shocks = Vectors.scaled(random.normals(rows), Math.sqrt(1 - Vectors.sum(shares)));
    for (int c = 0; c < shares.length; c++) {
      Vectors.addTo(
          shocks,
          Math.sqrt(shares[c]),
          Vectors.take(random.normals(clusters.get(c).count()), clusters.get(c).codes()));
    }
    return shocks;
  }
}
