package roy.econometrics.mte;

import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;

/**
 * The parameters of the normal switching model, with Var V = 1.
 *
 * @param choice γ
 */
public record SwitchingParameters(double[] choice, Arm untreated, Arm treated) {
  /**
   * One outcome equation.
   *
   * @param coefficients δ
   * @param sigma the standard deviation of its unobservable U
   * @param rho the correlation of U with V
   */
  public record Arm(double[] coefficients, double sigma, double rho) {
    /** Cov(U, V). */
    public double covariance() {
      return sigma * rho;
    }
  }

  /** σ1V − σ0V. */
  public double selectionSlope() {
    return treated.covariance() - untreated.covariance();
  }

  public MteModel model() {
    return new MteModel(
        Link.PROBIT,
        choice,
        Vectors.plus(treated.coefficients(), -1, untreated.coefficients()),
        new NormalCurve(selectionSlope()));
  }
}
