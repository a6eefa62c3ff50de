package roy.econometrics.factor;

import roy.econometrics.linalg.Elementary;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * A prior for a variance v, with density proportional to v / (1 + rate · v)⁶. It is an inverse
 * gamma whose scale is itself gamma, so it is as easy to sample as the paper's. But it does not
 * pile up near zero, where it would decide how two periods share their unique variance.
 */
record VariancePrior(double rate) {
  private static final double SHAPE = 4;
  private static final double SCALE_SHAPE = 2;

  static VariancePrior withMean(double mean) {
    return new VariancePrior(SCALE_SHAPE / ((SHAPE - 1) * mean));
  }

  double logDensity(double variance) {
    return (SCALE_SHAPE - 1) * Elementary.log(variance)
        - (SHAPE + SCALE_SHAPE) * Elementary.log(1 + rate * variance);
  }

  double draw(RandomStream random) {
    return Variates.gamma(random, SCALE_SHAPE) / rate / Variates.gamma(random, SHAPE);
  }

  /** The next variance of a chain, given normal deviations with this sum of squares. */
  double update(double variance, double count, double squares, RandomStream random) {
    double scale = Variates.gamma(random, SHAPE + SCALE_SHAPE) / (rate + 1 / variance);
    return (scale + squares / 2) / Variates.gamma(random, SHAPE + count / 2);
  }
}
