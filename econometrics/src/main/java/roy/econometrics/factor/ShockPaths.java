package roy.econometrics.factor;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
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

  /** Keeps a logarithm finite for someone none of whose ages count. */
  private static final double NOTHING = 1e-300;

  /**
   * By age, the parts of the sum that follow the outcome's shock, and each person's money without
   * it.
   */
  private final double[][] shocks;

  private final IntFunction<double[]> shares;
  private final double[] standardised;

  /** The deviation of those shocks for a unit of that of the outcome's. */
  private final double ratio;

  private final Map<Integer, double[]> logSums = new HashMap<>();

  /** {@code counted} gives for an age a 1 for each person whose earnings count then, and else 0. */
  ShockPaths(
      Period period, int level, int people, IntFunction<double[]> counted, RandomStream random) {
    YearlyShocks process = period.shocks().get(level);
    double[] byAge = period.shares(level);
    double[][] paths = process.draw(byAge.length, people, random);
    double[] means =
        Columns.of(paths)
            .times(Vectors.scaled(period.discounts(), 1 / Vectors.sum(period.discounts())));
    if (process.sumsToPeriod()) {
      double spread = Math.sqrt(process.varianceOfMean(period.discounts()));
      shocks = paths;
      shares = age -> Vectors.scaled(counted.apply(age), byAge[age]);
      standardised = Vectors.scaled(means, 1 / spread);
      ratio = period.toLog() / spread;
    } else {
      double[] sum = new double[people];
      for (int age = 0; age < byAge.length; age++) {
        Vectors.addProduct(
            sum,
            Vectors.scaled(counted.apply(age), byAge[age]),
            Elementary.exp(
                Vectors.scaled(Vectors.plus(paths[age], -1, means), process.deviation())));
      }
      standardised = Variates.normals(random, people);
      shocks = new double[][] {standardised};
      shares = age -> sum;
      ratio = period.toLog();
    }
  }

  /** The shock to the period's outcome, with a variance of one. */
  double[] standardised() {
    return standardised;
  }

  /**
   * log Σ share · exp(shock), given the variance of the outcome's shock, by a parabola through the
   * nearest three nodes.
   */
  double[] logSum(double variance) {
    double place = ratio * Math.sqrt(variance) / SPACING;
    int node = (int) Math.round(place);
    double t = place - node;
    return Columns.of(at(node - 1), at(node), at(node + 1))
        .times(new double[] {t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2});
  }

  private double[] at(int node) {
    return logSums.computeIfAbsent(
        node,
        n -> {
          double[] sum = Vectors.constant(standardised.length, NOTHING);
          for (int age = 0; age < shocks.length; age++) {
            Vectors.addProduct(
                sum, shares.apply(age), Elementary.exp(Vectors.scaled(shocks[age], n * SPACING)));
          }
          return Elementary.log(sum);
        });
  }
}
