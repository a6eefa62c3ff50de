package roy.econometrics.learning;

import roy.econometrics.linalg.Vectors;

/**
 * What people know of their abilities before their first choice.
 *
 * @param precisions by ability, one over the variance of the noise in a signal of it: zero for no
 *     signal, and infinite for the ability itself
 */
public record Information(double[] precisions) {
  /** People know only the population's distribution, and learn from grades and wages. */
  public static Information learning(int abilities) {
    return new Information(new double[abilities]);
  }

  /** Section 7. */
  public static Information full(int abilities) {
    return new Information(Vectors.constant(abilities, Double.POSITIVE_INFINITY));
  }

  /** {@code noises} are a standard normal for each ability. */
  Beliefs firstBeliefs(Beliefs prior, double[] abilities, double[] noises) {
    if (Vectors.min(precisions) == Double.POSITIVE_INFINITY) {
      return Beliefs.certain(abilities, prior.mean.length - abilities.length);
    }
    Beliefs beliefs = prior.copy();
    for (int a = 0; a < precisions.length; a++) {
      if (precisions[a] > 0) {
        beliefs.observe(a, abilities[a] + noises[a] / Math.sqrt(precisions[a]), 1 / precisions[a]);
      }
    }
    return beliefs;
  }
}
