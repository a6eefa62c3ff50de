package roy.econometrics.random;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * One bootstrap sample, as the rows that were drawn and how often. An estimator multiplies its
 * weights by the counts, and so visits only the 63% of rows that are distinct.
 */
public record Resample(int[] rows, double[] counts) {
  /** Draws as many groups as there are, with replacement. */
  public static Resample draw(Groups groups, RandomStream random) {
    double[] drawn = new double[groups.count()];
    for (int i = 0; i < drawn.length; i++) {
      drawn[random.below(drawn.length)]++;
    }
    double[] byRow = Vectors.take(drawn, groups.codes());
    int[] rows = Vectors.where(byRow, count -> count > 0);
    return new Resample(rows, Vectors.take(byRow, rows));
  }

  /**
   * Gives every group an exponential weight with a mean of one (Rubin 1981), so no row is ever
   * absent.
   */
  public static Resample weigh(Groups groups, RandomStream random) {
    double[] drawn = Vectors.generate(groups.count(), group -> Variates.gamma(random, 1));
    return new Resample(
        IntStream.range(0, groups.codes().length).toArray(),
        Vectors.take(Vectors.scaled(drawn, drawn.length / Vectors.sum(drawn)), groups.codes()));
  }

  public double[] reweigh(double[] weights) {
    return Vectors.product(Vectors.take(weights, rows), counts);
  }

  /** The sample itself. */
  public static Resample whole(int rows) {
    return new Resample(IntStream.range(0, rows).toArray(), Vectors.constant(rows, 1));
  }
}
