package roy.econometrics.mte;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * The normal switching model in two steps (Heckman 1979; Lee 1978): a probit, and then least
 * squares in each arm with the mean of V among those who choose it.
 */
public final class NormalTwoStep {
  /**
   * Two steps can imply a correlation beyond this. The standard deviation is then raised to fit,
   * and the covariance stays.
   */
  private static final double MOST_CORRELATION = 0.999;

  private NormalTwoStep() {}

  /** Takes the probit's coefficients. */
  public static SwitchingParameters fit(MteSample given, double[] choice) {
    MteSample sample = net(given, choice);
    return new SwitchingParameters(
        choice, arm(sample.arm(0), choice, 0), arm(sample.arm(1), choice, 1));
  }

  /** Without the terms that both outcomes share. */
  public static MteSample net(MteSample sample, double[] choice) {
    return CommonTerms.netOfArms(sample, arm -> Columns.of(meanOfV(sample.zTimes(choice), arm)));
  }

  private static double[] meanOfV(double[] index, int arm) {
    double sign = 2 * arm - 1;
    return Vectors.map(index, own -> -sign * StandardNormal.inverseMills(sign * own));
  }

  private static SwitchingParameters.Arm arm(MteSample people, double[] choice, int arm) {
    ArmDesign.factor(people, arm);
    double[] index = people.zTimes(choice);
    double[] means = meanOfV(index, arm);
    int width = people.x().rank();
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(
                    people.outcome(),
                    people.x().columns().append(Columns.of(means)),
                    Vcov.CLASSICAL)
                .sampled(people.weights(), List.of()));
    if (fit.kept().length <= width || Vectors.min(fit.independence()) < 1e-9) {
      throw new EstimationException(
          "Among the %s the propensity does not vary apart from the covariates, so their selection is not identified.",
          ArmDesign.name(arm));
    }
    double covariance = fit.coefficients()[width];
    // Within an arm, V has a variance of 1 − m(m − index), where m is its mean there.
    double hidden =
        Vectors.mean(Vectors.product(means, Vectors.plus(means, -1, index)), people.weights());
    double sigma =
        Math.max(
            Math.abs(covariance) / MOST_CORRELATION,
            Math.sqrt(
                fit.weightedSquares() / Vectors.sum(people.weights())
                    + covariance * covariance * hidden));
    return new SwitchingParameters.Arm(
        people.x().toCoefficients(Arrays.copyOf(fit.coefficients(), width)),
        sigma,
        covariance / sigma);
  }
}
