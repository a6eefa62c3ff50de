package roy.econometrics.mte;

import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.smoothing.LocalPolynomial;

/**
 * Heckman and Vytlacil's (2000) bounds on the ATE, as in the paper's footnote 24. The data shows Y1
 * for resistances up to the top of the support, and Y0 for those above its bottom; the rest can be
 * anything within the outcome's limits.
 */
public record OutcomeBounds(double lower, double upper) {
  /** Takes the people within the support, and their propensities. */
  public static OutcomeBounds fit(
      MteSample sample,
      double[] p,
      Support support,
      Smoothing smoothing,
      double least,
      double most) {
    // The bounds do not depend on the outcome's origin, but their noise is least near its mean.
    double origin = Vectors.mean(sample.outcome(), sample.weights());
    double[] y = Vectors.map(sample.outcome(), value -> value - origin);
    double[] treatedPart = Vectors.product(y, sample.treated());
    double seen =
        meanAt(support.high(), treatedPart, p, p, sample, smoothing)
            - meanAt(
                support.low(),
                Vectors.plus(y, -1, treatedPart),
                Vectors.map(p, value -> 1 - value),
                p,
                sample,
                smoothing);
    double unseenTreated = 1 - support.high();
    double unseenUntreated = support.low();
    return new OutcomeBounds(
        seen + unseenTreated * (least - origin) - unseenUntreated * (most - origin),
        seen + unseenTreated * (most - origin) - unseenUntreated * (least - origin));
  }

  /** The mean of an arm's part of the outcome at one propensity, with X at its mean. */
  private static double meanAt(
      double target,
      double[] part,
      double[] armShare,
      double[] p,
      MteSample sample,
      Smoothing smoothing) {
    double[] w = sample.weights();
    int k = sample.x().rank();
    Columns x =
        sample
            .x()
            .columns()
            .range(1, k)
            .map(
                column ->
                    Vectors.plus(column, -Vectors.mean(column, w), Vectors.constant(p.length, 1)))
            .scaleRows(armShare);
    double[] b =
        DoubleResiduals.coefficients(
            part,
            x,
            sample.xNames().subList(1, k),
            p,
            w,
            smoothing.kernel(),
            smoothing.residualBandwidth());
    return LocalPolynomial.level(
            smoothing.kernel(), smoothing.bandwidth(), 2, p, w, new double[] {target})
        .fit(Vectors.plus(part, -1, x.times(b)))[0];
  }
}
