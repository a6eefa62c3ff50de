package roy.econometrics.equilibrium;

import java.util.ArrayList;
import java.util.List;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/** Moves a few points so that they have the mean and the covariance of a population. */
public final class MatchedMoments {
  private MatchedMoments() {}

  /** Where the points vary in fewer directions than the population, they go on doing so. */
  public static Columns of(Columns points, Columns population, double[] weights) {
    double[] equal = Vectors.constant(points.rows(), 1.0 / points.rows());
    Columns centred = centred(points, equal);
    double[][] own = new Semidefinite(centred.gram(equal)).root();
    double[][] wanted =
        new Semidefinite(
                centred(population, weights)
                    .gram(Vectors.scaled(weights, 1 / Vectors.sum(weights))))
            .root();
    List<double[]> standard = new ArrayList<>();
    List<double[]> moved = new ArrayList<>();
    for (int k = 0; k < points.width(); k++) {
      double[] rest =
          Vectors.plus(centred.get(k), -1, Columns.of(points.rows(), standard).times(own[k]));
      standard.add(
          Vectors.scaled(
              rest, own[k][k] > 1e-7 * wanted[k][k] && own[k][k] > 0 ? 1 / own[k][k] : 0));
      double mean = Vectors.mean(population.get(k), weights);
      moved.add(
          Vectors.map(Columns.of(points.rows(), standard).times(wanted[k]), value -> value + mean));
    }
    return Columns.of(points.rows(), moved);
  }

  private static Columns centred(Columns x, double[] weights) {
    return x.map(
        column -> {
          double mean = Vectors.mean(column, weights);
          return Vectors.map(column, value -> value - mean);
        });
  }
}
