package roy.econometrics.factor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * Each simulated person's shocks to log earnings in one period and level. What they add up to in
 * money is smooth in their deviation, so it is computed on a grid of deviations and interpolated.
 */
final class ShockPaths {
  private static final double SPACING = 0.05;

  private final double[] shares;
  private final double[][] shocks;
  private final double[] standardised;
  private final Map<Integer, double[]> logSums = new HashMap<>();

  ShockPaths(Period period, int level, int people, RandomStream random) {
    shares =
        period.annual() ? period.shares(level) : new double[] {Vectors.sum(period.shares(level))};
    shocks = new double[shares.length][];
    Arrays.setAll(shocks, age -> Variates.normals(random, people));
    standardised =
        period.annual()
            ? Columns.of(shocks)
                .times(Vectors.scaled(period.discounts(), 1 / Vectors.norm(period.discounts())))
            : shocks[0];
  }

  /** The shock to the period's outcome, with a variance of one. */
  double[] standardised() {
    return standardised;
  }

  /** log Σ share · exp(deviation · shock), by a parabola through the nearest three nodes. */
  double[] logSum(double deviation) {
    int node = (int) Math.round(deviation / SPACING);
    double t = deviation / SPACING - node;
    return Columns.of(at(node - 1), at(node), at(node + 1))
        .times(new double[] {t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2});
  }

  private double[] at(int node) {
    return logSums.computeIfAbsent(
        node,
        n -> {
          double[] sum = new double[standardised.length];
          for (int age = 0; age < shares.length; age++) {
            Vectors.addTo(
                sum, shares[age], Vectors.map(shocks[age], z -> Elementary.exp(n * SPACING * z)));
          }
          return Vectors.map(sum, Elementary::log);
        });
  }
}
