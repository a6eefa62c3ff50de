package roy.econometrics.regression;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * The wild cluster bootstrap of one least-squares coefficient, with the null imposed (Cameron,
 * Gelbach and Miller 2008). A draw needs only sums by cluster, which are linear in the value that
 * is tested (Roodman, MacKinnon, Nielsen and Webb 2019).
 */
public final class WildBootstrap {
  private static final int MOST_CLUSTERS = 1000;

  /**
   * With fewer clusters, signs alone give too few distinct draws, and Webb's six weights are used.
   */
  private static final int FEWEST_FOR_SIGNS = 12;

  private final double estimate;
  private final double error;

  /**
   * By draw: two terms of its numerator, and three of its squared denominator, as polynomials in
   * the gap.
   */
  private final double[][] draws;

  /** {@code regressor} is a place among the kept ones. */
  public WildBootstrap(LinearRegression model, int regressor, int count, RandomStream random) {
    List<Groups> all = model.problem.inference().clusters();
    if (all.size() != 1 || all.get(0).count() > MOST_CLUSTERS || model.endogenous.rank() > 0) {
      throw new EstimationException(
          "The wild bootstrap needs least squares, and one set of at most %,d clusters.",
          MOST_CLUSTERS);
    }
    Groups clusters = all.get(0);
    LinearRegression.Solution fit = model.kClass(1);
    double[] row = model.transform()[regressor];
    estimate = Vectors.dot(row, fit.coordinates());
    double[] weights = model.instruments.vector(row);
    double[] net = Vectors.scaled(weights, 1 / Vectors.dot(row, row));
    double[] ofResiduals = clusters.sums(weights, fit.residuals());
    double[] ofGap = clusters.sums(weights, net);
    error = Vectors.norm(ofResiduals);
    double[][][] scores = new double[2][clusters.count()][];
    for (int g = 0; g < clusters.count(); g++) {
      int own = g;
      double[] left =
          model.unexplained(
              Vectors.generate(weights.length, i -> clusters.codes()[i] == own ? weights[i] : 0));
      scores[0][g] = clusters.sums(left, fit.residuals());
      scores[1][g] = clusters.sums(left, net);
    }
    draws =
        IntStream.range(0, count)
            .mapToObj(
                b -> {
                  double[] signs =
                      Vectors.generate(
                          clusters.count(),
                          g ->
                              (2 * random.below(2) - 1)
                                  * (clusters.count() < FEWEST_FOR_SIGNS
                                      ? Math.sqrt((1 + random.below(3)) / 2.0)
                                      : 1));
                  double[] fixed = Matrices.times(scores[0], signs);
                  double[] moving = Matrices.times(scores[1], signs);
                  return new double[] {
                    Vectors.dot(signs, ofResiduals),
                    Vectors.dot(signs, ofGap),
                    Vectors.dot(fixed, fixed),
                    2 * Vectors.dot(fixed, moving),
                    Vectors.dot(moving, moving)
                  };
                })
            .toArray(double[][]::new);
  }

  /** The share of draws whose t is as far from zero as the sample's. */
  public double pValue(double tested) {
    double gap = estimate - tested;
    double observed = (1 - 1e-10) * gap * gap / (error * error);
    return (double)
            Stream.of(draws)
                .filter(
                    d ->
                        (d[0] + gap * d[1]) * (d[0] + gap * d[1])
                            >= observed * (d[2] + gap * (d[3] + gap * d[4])))
                .count()
        / draws.length;
  }

  /** An end of the 95% interval, on the side of this sign. NaN if no value there is rejected. */
  public double end(int sign) {
    double inside = 0;
    double outside = 1;
    while (pValue(estimate + sign * outside * error) > 0.05) {
      inside = outside;
      outside *= 1.5;
      if (outside > 1e4) {
        return Double.NaN;
      }
    }
    for (int halving = 0; halving < 30; halving++) {
      double middle = (inside + outside) / 2;
      boolean kept = pValue(estimate + sign * middle * error) > 0.05;
      inside = kept ? middle : inside;
      outside = kept ? outside : middle;
    }
    return estimate + sign * inside * error;
  }
}
