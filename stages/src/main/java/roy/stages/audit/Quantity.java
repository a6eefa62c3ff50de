package roy.stages.audit;

import roy.econometrics.distribution.Tails;

/**
 * What an audit found of one estimate.
 *
 * @param label its words, if it is a headline, or else empty
 * @param level the p-value below which a bias or a shortfall of coverage is beyond the audit's
 *     noise
 */
record Quantity(String group, String term, String label, Tally.Sums sums, double level) {
  static final double NOMINAL = 0.95;

  boolean isHeadline() {
    return !label.isEmpty();
  }

  String name() {
    return isHeadline() ? label : group + " " + term;
  }

  /** The standard error of the bias, from the audit's own samples. */
  double noise() {
    return sums.spread() / Math.sqrt(sums.count());
  }

  /** By Student's test. A gap that is only rounding is no bias, even without any spread. */
  boolean isBiased() {
    return sums.count() > 1
        && Math.abs(sums.bias()) > 1e-7 * Math.abs(sums.truth()) + 1e-12
        && (noise() == 0 || Tails.twoSided(sums.bias() / noise(), sums.count() - 1) < level);
  }

  /** By the exact binomial test. */
  boolean isUnderCovered() {
    return sums.intervals() > 0
        && (sums.errors() == 0
            || sums.meanError() > 1e-7 * Math.abs(sums.truth()) + 1e-12
            || isBiased())
        && Tails.binomialAtMost(sums.covered(), sums.count(), NOMINAL) < level;
  }

  String verdict() {
    return isBiased()
        ? (isUnderCovered() ? "Biased, under-covered" : "Biased")
        : isUnderCovered() ? "Under-covered" : "";
  }
}
