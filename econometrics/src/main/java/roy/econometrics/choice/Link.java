package roy.econometrics.choice;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/** The distribution F of the unobservable in a binary choice: Pr(S = 1) = F(index). */
public enum Link {
  LOGIT,
  PROBIT;

  public double probability(double index) {
    return this == LOGIT ? 1 / (1 + Elementary.exp(-index)) : StandardNormal.cdf(index);
  }

  public double[] probabilities(double[] index) {
    return this == LOGIT
        ? Vectors.map(Elementary.exp(Vectors.scaled(index, -1)), odds -> 1 / (1 + odds))
        : StandardNormal.cdf(index);
  }

  public double density(double index) {
    if (this == PROBIT) {
      return StandardNormal.density(index);
    }
    double smaller = probability(-Math.abs(index));
    return smaller * (1 - smaller);
  }

  /** f' / f. */
  public double densitySlope(double index) {
    return this == LOGIT ? 1 - 2 * probability(index) : -index;
  }

  /** The index at which the probability is p. */
  public double index(double p) {
    return this == LOGIT ? StrictMath.log(p / (1 - p)) : StandardNormal.quantile(p);
  }
}
