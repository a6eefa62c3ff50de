package roy.econometrics.choice;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/** The distribution F of the unobservable in a binary choice: Pr(S = 1) = F(index). */
public enum Link {
  LOGIT,
  PROBIT,

  /** The index itself, held from 0 to 1. It is fitted by least squares. */
  LINEAR;

  public double probability(double index) {
    if (this == LINEAR) {
      return Math.max(0, Math.min(1, index));
    }
    return this == LOGIT ? 1 / (1 + Elementary.exp(-index)) : StandardNormal.cdf(index);
  }

  public double[] probabilities(double[] index) {
    if (this == LINEAR) {
      return Vectors.map(index, this::probability);
    }
    return this == LOGIT
        ? Vectors.map(Elementary.exp(Vectors.scaled(index, -1)), odds -> 1 / (1 + odds))
        : StandardNormal.cdf(index);
  }

  public double density(double index) {
    if (this == LINEAR) {
      return index >= 0 && index <= 1 ? 1 : 0;
    }
    if (this == PROBIT) {
      return StandardNormal.density(index);
    }
    double smaller = probability(-Math.abs(index));
    return smaller * (1 - smaller);
  }

  /** f' / f. */
  public double densitySlope(double index) {
    return this == LOGIT ? 1 - 2 * probability(index) : this == PROBIT ? -index : 0;
  }

  /** The index at which the probability is p. */
  public double index(double p) {
    return this == LOGIT
        ? StrictMath.log(p / (1 - p))
        : this == PROBIT ? StandardNormal.quantile(p) : p;
  }
}
