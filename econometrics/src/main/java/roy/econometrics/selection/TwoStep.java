package roy.econometrics.selection;

import java.util.List;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * Heckman's (1979) two steps. The covariance allows for the estimated probit and the
 * heteroskedasticity of the second step (Greene 1981).
 *
 * @param coefficients those of the outcome, and last that of the inverse Mills ratio
 */
public record TwoStep(double[] coefficients, double[][] covariance, double sigma, double rho) {
  /**
   * Takes the rows that are selected.
   *
   * @param z the probit's regressors there, and {@code probitCovariance} that of its coefficients
   */
  public static TwoStep of(
      double[] outcome,
      Columns x,
      Columns z,
      double[] probit,
      double[][] probitCovariance,
      double[] weights) {
    double[] index = z.times(probit);
    double[] mills = Vectors.map(index, StandardNormal::inverseMills);
    double[] shrinkage = Vectors.product(mills, Vectors.plus(mills, 1, index));
    Columns all = x.append(Columns.of(mills));
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(outcome, all, Vcov.CLASSICAL).sampled(weights, List.of()));
    if (fit.kept().length < all.width()) {
      throw new EstimationException(
          "The inverse Mills ratio is collinear with the outcome's regressors. Selection needs a term that they lack.");
    }
    double lambda = fit.coefficients()[x.width()];
    double variance =
        fit.weightedSquares() / Vectors.sum(weights)
            + lambda * lambda * Vectors.mean(shrinkage, weights);
    double[][] bread = Matrices.scaled(fit.covariance(), fit.residualDf() / fit.weightedSquares());
    double[][] filling =
        Matrices.plus(
            all.gram(Vectors.map(shrinkage, delta -> variance - lambda * lambda * delta)),
            lambda * lambda,
            Matrices.sandwich(all.cross(shrinkage, z), probitCovariance));
    return new TwoStep(
        fit.coefficients(),
        Matrices.sandwich(bread, filling),
        Math.sqrt(variance),
        lambda / Math.sqrt(variance));
  }
}
