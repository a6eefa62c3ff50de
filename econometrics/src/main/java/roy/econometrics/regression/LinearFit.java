package roy.econometrics.regression;

import java.util.List;
import roy.econometrics.linalg.Matrices;

/**
 * An estimated linear equation. Regressors are numbered with the exogenous ones first.
 *
 * @param kept the regressors that are not collinear, to which the coefficients belong
 * @param independence for each of those, the share of its length that earlier ones and the fixed
 *     effects do not explain
 * @param testDf the degrees of freedom of t tests: the residual ones, or the clusters less one
 * @param weightedSquares the weighted sum of squared residuals
 * @param firstStages one for each endogenous regressor that was kept
 */
public record LinearFit(
    int[] kept,
    double[] coefficients,
    double[][] covariance,
    double[] independence,
    int residualDf,
    int testDf,
    double weightedSquares,
    int[] droppedInstruments,
    List<FirstStage> firstStages) {

  /**
   * The strength of the excluded instruments for one regressor, under the equation's covariance.
   *
   * @param conditionalF Sanderson and Windmeijer's (2016), which is {@code f} for a sole regressor
   * @param effectiveF Montiel Olea and Pflueger's (2013)
   */
  public record FirstStage(
      double f, double conditionalF, double effectiveF, int instruments, double partialR2) {}

  public double[] standardErrors() {
    return Matrices.standardErrors(covariance);
  }
}
