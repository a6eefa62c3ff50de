package roy.econometrics.factor;

import roy.econometrics.distribution.NormalTable;
import roy.econometrics.distribution.StandardNormal;

/**
 * The event that a standard normal lies between two bounds, of which one may be infinite.
 *
 * @param atLow the density at the lower bound over the event's probability; likewise {@code atHigh}
 * @param stretch the derivative of the log probability by the normal's log deviation
 */
record NormalInterval(double atLow, double atHigh, double stretch) {
  /** Further out than this, the probability underflows and the nearer bound is all that matters. */
  private static final double FAR = 30;

  static NormalInterval of(double low, double high) {
    double atLow = 0;
    double atHigh = 0;
    if (low > FAR || high == Double.POSITIVE_INFINITY) {
      atLow = StandardNormal.inverseMills(-low);
    } else if (high < -FAR || low == Double.NEGATIVE_INFINITY) {
      atHigh = StandardNormal.inverseMills(high);
    } else {
      double probability = StandardNormal.between(low, high);
      atLow = StandardNormal.density(low) / probability;
      atHigh = StandardNormal.density(high) / probability;
    }
    return new NormalInterval(
        atLow, atHigh, (atLow == 0 ? 0 : low * atLow) - (atHigh == 0 ? 0 : high * atHigh));
  }

  /** The derivative of the log probability by the normal's mean. */
  double slope() {
    return atLow - atHigh;
  }

  /** Minus the second derivative. */
  double curvature() {
    return Math.max(0, slope() * slope() - stretch);
  }

  /** From the table where that is accurate, and never zero. */
  static double probability(double low, double high) {
    double tabled =
        low + high > 0
            ? NormalTable.cdf(-low) - NormalTable.cdf(-high)
            : NormalTable.cdf(high) - NormalTable.cdf(low);
    return tabled > 1e-6 ? tabled : Math.max(Double.MIN_NORMAL, StandardNormal.between(low, high));
  }
}
