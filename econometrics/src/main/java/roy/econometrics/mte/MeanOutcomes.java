package roy.econometrics.mte;

import java.util.List;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * What a fitted model expects of each person's outcome, given their covariates, their propensity
 * and the choice that they make.
 */
public record MeanOutcomes(double[] propensity, double[] untreated, double[] treated) {
  /** x'δ + Cov(U, V) E(V | S), in each arm. */
  public static MeanOutcomes normal(MteSample sample, SwitchingParameters parameters) {
    double[] index = sample.zTimes(parameters.choice());
    return new MeanOutcomes(
        Link.PROBIT.probabilities(index),
        Vectors.plus(
            sample.xTimes(parameters.untreated().coefficients()),
            parameters.untreated().covariance(),
            Vectors.map(index, t -> StandardNormal.inverseMills(-t))),
        Vectors.plus(
            sample.xTimes(parameters.treated().coefficients()),
            -parameters.treated().covariance(),
            Vectors.map(index, StandardNormal::inverseMills)));
  }

  /** x'δ plus the mean of the arm's curve over the resistances that choose it. */
  public static MeanOutcomes separate(MteSample sample, double[] p, Spline spline) {
    SplineMte.Separate fit = SplineMte.separate(sample, p, spline);
    return new MeanOutcomes(
        p, fit.untreated().inArm(sample, p, spline, 0), fit.treated().inArm(sample, p, spline, 1));
  }

  /**
   * Equation 9 gives only the mean over both arms: x'δ0 + P x'(δ1 − δ0) + K(P), with K the integral
   * of the curve. The arms are set apart by a constant, which leaves that mean as it is. It and δ0
   * come from least squares within the curve's range.
   */
  public static MeanOutcomes pooled(MteSample sample, MteModel model) {
    double[] p = sample.propensity(model.link(), model.choice()).probabilities();
    Support range = model.curve().range();
    double[] gains =
        Vectors.plus(
            Vectors.product(p, sample.xTimes(model.gain())),
            1,
            Vectors.map(p, new ExtendedCurve(model.curve(), range)::integral));
    Columns x = sample.x().columns();
    int[] inside = Vectors.where(p, range::contains);
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(
                    Vectors.take(Vectors.plus(sample.outcome(), -1, gains), inside),
                    x.take(inside),
                    Vcov.CLASSICAL)
                .sampled(Vectors.take(sample.weights(), inside), List.of()));
    double[] mean = Vectors.plus(gains, 1, x.select(fit.kept()).times(fit.coefficients()));
    double[] surprise = Vectors.plus(sample.treated(), -1, p);
    double[] weighted = Vectors.product(surprise, sample.weights());
    double apart =
        Vectors.dot(weighted, Vectors.plus(sample.outcome(), -1, mean))
            / Vectors.dot(weighted, surprise);
    return new MeanOutcomes(
        p,
        Vectors.plus(mean, -apart, p),
        Vectors.plus(mean, apart, Vectors.map(p, own -> 1 - own)));
  }

  /** Given these choices. */
  public double[] given(double[] choices) {
    return Vectors.generate(choices.length, i -> choices[i] == 1 ? treated[i] : untreated[i]);
  }

  /** Before the choice is known. */
  public double[] overall() {
    return Vectors.plus(
        untreated, 1, Vectors.product(propensity, Vectors.plus(treated, -1, untreated)));
  }
}
