package roy.econometrics.random;

import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/** Draws from the distributions that samplers and simulators need. */
public final class Variates {
  /** Beyond this bound an exponential envelope wastes less time than a half-normal one. */
  private static final double FAR = 1;

  private Variates() {}

  /** Standard normal, and several times faster than {@link RandomStream#normal}. */
  public static double normal(RandomStream random) {
    return Ziggurat.normal(random);
  }

  public static double[] normals(RandomStream random, int count) {
    double[] draws = new double[count];
    for (int i = 0; i < count; i++) {
      draws[i] = normal(random);
    }
    return draws;
  }

  /** Standard normal, given that it exceeds a bound. The far tail follows Robert (1995). */
  public static double above(RandomStream random, double bound) {
    if (bound < FAR) {
      while (true) {
        double z = bound > 0 ? Math.abs(normal(random)) : normal(random);
        if (z > bound) {
          return z;
        }
      }
    }
    if (!(bound < 1e150)) {
      throw new EstimationException("A sampler's index ran off to infinity. Simplify the model.");
    }
    double rate = (bound + Math.sqrt(bound * bound + 4)) / 2;
    while (true) {
      double z = bound - Elementary.log(random.uniform()) / rate;
      if (random.uniform() <= Elementary.exp(-0.5 * (z - rate) * (z - rate))) {
        return z;
      }
    }
  }

  /** Standard normal, given that it lies between two bounds, of which one may be infinite. */
  public static double between(RandomStream random, double low, double high) {
    if (low + high < 0) {
      return -between(random, -high, -low);
    }
    double peak = Math.max(low, 0);
    boolean narrow = (high - peak) * (high + peak) < 2;
    while (true) {
      double z = narrow ? low + (high - low) * random.uniform() : above(random, low);
      if (narrow ? random.uniform() <= Elementary.exp(0.5 * (peak - z) * (peak + z)) : z <= high) {
        return z;
      }
    }
  }

  /** Gamma with a rate of one, by Marsaglia and Tsang (2000). */
  public static double gamma(RandomStream random, double shape) {
    if (shape < 1) {
      return gamma(random, shape + 1) * Elementary.exp(Elementary.log(random.uniform()) / shape);
    }
    double d = shape - 1.0 / 3;
    while (true) {
      double z = normal(random);
      double root = 1 + z / Math.sqrt(9 * d);
      double v = root * root * root;
      if (v > 0 && Elementary.log(random.uniform()) < z * z / 2 + d * (1 - v + Elementary.log(v))) {
        return d * v;
      }
    }
  }

  public static double[] dirichlet(RandomStream random, double[] shapes) {
    double[] draws = Vectors.map(shapes, shape -> gamma(random, shape));
    return Vectors.scaled(draws, 1 / Vectors.sum(draws));
  }

  /** A place, drawn with these probabilities. */
  public static int category(RandomStream random, double[] probabilities) {
    double rest = random.uniform();
    int place = 0;
    for (; place < probabilities.length - 1; place++) {
      rest -= probabilities[place];
      if (rest < 0) {
        break;
      }
    }
    return place;
  }

  /** Whether a Metropolis-Hastings step with this log ratio is taken. NaN is never taken. */
  public static boolean accepts(RandomStream random, double logRatio) {
    return logRatio >= 0 || random.uniform() < Elementary.exp(logRatio);
  }

  /** The type 1 extreme value, whose mean is Euler's constant. */
  public static double gumbel(RandomStream random) {
    return -Elementary.log(-Elementary.log(random.uniform()));
  }
}
