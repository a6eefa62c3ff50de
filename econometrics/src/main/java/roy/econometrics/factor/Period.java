package roy.econometrics.factor;

import java.util.Collections;
import java.util.List;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * An outcome that is the present value of log earnings over some ages, divided by a scale (section
 * 7). Within it, covariates and factors move log earnings alike at every age.
 *
 * @param discounts by age
 * @param profiles by level and age, the shape of log earnings, with a present value of zero
 * @param shocks by level
 */
public record Period(
    int variable,
    double[] discounts,
    double[][] profiles,
    double scale,
    List<YearlyShocks> shocks) {
  /** With an independent shock at each age (Appendix D), or else one for the period. */
  public Period(
      int variable, double[] discounts, double[][] profiles, double scale, boolean annual) {
    this(
        variable,
        discounts,
        profiles,
        scale,
        Collections.nCopies(profiles.length, YearlyShocks.summing(annual ? 0 : 1)));
  }

  /**
   * What the shocks do to the sum of the {@link #shares}, when each is multiplied by its own.
   *
   * @param logRise the discounted mean of log E exp(shock) over the ages
   */
  record Risk(double mean, double variance, double logRise) {}

  /** The rise in log earnings at each age for a unit of the outcome. */
  double toLog() {
    return scale / Vectors.sum(discounts);
  }

  /** What each age adds to the present value of earnings, if all else in the logarithm is zero. */
  double[] shares(int level) {
    return Vectors.product(discounts, Vectors.map(profiles[level], Elementary::exp));
  }

  /** Given the variance of the outcome's shock. */
  Risk risk(int level, double variance) {
    double[][] covariance = shocks.get(level).covariance(discounts, variance * toLog() * toLog());
    double[] rises = Vectors.generate(discounts.length, age -> covariance[age][age] / 2);
    double[] means = Vectors.product(shares(level), Elementary.exp(rises));
    double mean = Vectors.sum(means);
    return new Risk(
        mean,
        Vectors.dot(
                means,
                Vectors.generate(
                    means.length, age -> Vectors.dot(means, Elementary.exp(covariance[age]))))
            - mean * mean,
        Vectors.mean(rises, discounts));
  }
}
