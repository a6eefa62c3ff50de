package roy.econometrics.factor;

import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * An outcome that is the present value of log earnings over some ages, divided by a scale (section
 * 7). Within it, covariates and factors move log earnings alike at every age.
 *
 * @param discounts by age
 * @param profiles by level and age, the shape of log earnings, with a present value of zero
 * @param annual whether each age has its own shock (Appendix D), or the period has one
 */
public record Period(
    int variable, double[] discounts, double[][] profiles, double scale, boolean annual) {
  /** The rise in log earnings at each age for a unit of the outcome. */
  double toLog() {
    return scale / Vectors.sum(discounts);
  }

  /** The deviation of the shock to log earnings, given the variance of the outcome's. */
  double shockDeviation(double variance) {
    return Math.sqrt(variance) * (annual ? scale / Vectors.norm(discounts) : toLog());
  }

  /** What each age adds to the present value of earnings, if all else in the logarithm is zero. */
  double[] shares(int level) {
    return Vectors.product(discounts, Vectors.map(profiles[level], Elementary::exp));
  }

  /** The mean of the shares' sum, when each is multiplied by its shock. */
  double mean(int level, double variance) {
    double deviation = shockDeviation(variance);
    return Vectors.sum(shares(level)) * Elementary.exp(deviation * deviation / 2);
  }

  /** The variance of that sum. */
  double variance(int level, double variance) {
    double deviation = shockDeviation(variance);
    double growth = Elementary.exp(deviation * deviation);
    double reach = annual ? Vectors.norm(shares(level)) : Vectors.sum(shares(level));
    return reach * reach * growth * (growth - 1);
  }
}
