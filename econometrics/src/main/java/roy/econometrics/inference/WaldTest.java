package roy.econometrics.inference;

import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * The test that some estimates are all zero. The statistic is NaN if their covariance is singular.
 */
public record WaldTest(double statistic, int df) {
  public static WaldTest of(double[] estimates, double[][] covariance, int[] tested) {
    double[] chosen = Vectors.take(estimates, tested);
    double statistic =
        Cholesky.of(Matrices.select(covariance, tested))
            .map(factor -> Vectors.dot(chosen, factor.solve(chosen)))
            .orElse(Double.NaN);
    return new WaldTest(statistic, tested.length);
  }

  public double pValue() {
    return Tails.chiSquared(statistic, df);
  }
}
