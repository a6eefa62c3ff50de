package roy.econometrics.choice;

import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.optimize.Bfgs;

/**
 * The logit in which each alternative but the first has its own coefficients of the same
 * regressors.
 */
public final class MultinomialLogit {
  private static final double DECREMENT = 1e-11;

  private MultinomialLogit() {}

  /**
   * The coefficients of each alternative in turn, at the maximum or on the way to an infinite one.
   * The search starts from the curvature that holds when everyone has the sample's shares.
   */
  public static double[] maximize(Columns x, int[] chosen, int alternatives, double[] weights) {
    Columns shares = ConditionalLogit.shares(chosen, alternatives);
    double[] mean = shares.means(weights);
    double[][] gram = x.gram(weights);
    int width = x.width();
    double[][] curvature = new double[(alternatives - 1) * width][(alternatives - 1) * width];
    for (int a = 1; a < alternatives; a++) {
      for (int b = 1; b < alternatives; b++) {
        Matrices.addBlock(
            curvature,
            (a - 1) * width,
            (b - 1) * width,
            Matrices.scaled(gram, mean[a] * ((a == b ? 1 : 0) - mean[b])));
      }
    }
    return Bfgs.approach(
        ConditionalLogit.multinomial(x, alternatives).likelihood(shares, weights),
        new double[curvature.length],
        DECREMENT,
        point -> curvature);
  }
}
