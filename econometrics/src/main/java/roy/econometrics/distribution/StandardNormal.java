package roy.econometrics.distribution;

import roy.econometrics.linalg.Elementary;

/**
 * The standard normal distribution, accurate to about 1e-15 relative far into the tails.
 *
 * <p>All rests on the Mills ratio M(x) = (1 − Φ(x)) / φ(x). It solves M' = xM − 1, which gives its
 * Taylor series round any point (Marsaglia 2004). Stepping from the tail towards zero damps errors.
 */
public final class StandardNormal {
  public static final double LOG_ROOT_TWO_PI = 0.5 * StrictMath.log(2 * Math.PI);

  private static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
  private static final int STEPS_PER_UNIT = 16;
  private static final int TABLE_END = 12;
  private static final int TERMS = 11;
  private static final double[][] SERIES = tabulate();

  private StandardNormal() {}

  public static double density(double x) {
    return Elementary.exp(-0.5 * x * x) / ROOT_TWO_PI;
  }

  public static double cdf(double x) {
    double tail = density(x) * mills(Math.abs(x));
    return x < 0 ? tail : 1 - tail;
  }

  /** The smaller of Φ(x) and 1 − Φ(x), for a caller who has the density at x already. */
  public static double tail(double x, double density) {
    return density * mills(Math.abs(x));
  }

  /** With the bits of {@link #cdf(double)}, and the density in vector instructions. */
  public static double[] cdf(double[] x) {
    double[] values = new double[x.length];
    densities(x, x.length, values);
    for (int i = 0; i < x.length; i++) {
      double tail = values[i] * mills(Math.abs(x[i]));
      values[i] = x[i] < 0 ? tail : 1 - tail;
    }
    return values;
  }

  private static void densities(double[] x, int count, double[] into) {
    for (int i = 0; i < count; i++) {
      into[i] = -0.5 * x[i] * x[i];
    }
    Elementary.expInPlace(into, count);
    for (int i = 0; i < count; i++) {
      into[i] /= ROOT_TWO_PI;
    }
  }

  public static double logCdf(double x) {
    return x < 0
        ? -0.5 * x * x - LOG_ROOT_TWO_PI + Elementary.log(mills(-x))
        : StrictMath.log1p(-cdf(-x));
  }

  /** φ(x) / Φ(x), the derivative of {@link #logCdf}. */
  public static double inverseMills(double x) {
    if (x < 0) {
      return 1 / mills(-x);
    }
    double density = density(x);
    return density / (1 - density * mills(x));
  }

  /** Writes it and the density for the first so many, with the same bits as one at a time. */
  public static void inverseMills(double[] x, int count, double[] ratios, double[] densities) {
    densities(x, count, densities);
    // Without a branch on the sign in this loop, the processor overlaps the series.
    for (int i = 0; i < count; i++) {
      ratios[i] = mills(Math.abs(x[i]));
    }
    for (int i = 0; i < count; i++) {
      ratios[i] = x[i] < 0 ? 1 / ratios[i] : densities[i] / (1 - densities[i] * ratios[i]);
    }
  }

  public static double quantile(double p) {
    if (p > 0.5) {
      return -quantile(1 - p);
    }
    if (!(p > 0)) {
      return p == 0 ? Double.NEGATIVE_INFINITY : Double.NaN;
    }
    if (p == 0.5) {
      return 0;
    }
    // Abramowitz and Stegun (1964), 26.2.22, is within 3e-3; each Halley step cubes the error.
    double logP = StrictMath.log(p);
    double t = Math.sqrt(-2 * logP);
    double x = (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t)) - t;
    for (int step = 0; step < 2; step++) {
      double slope = inverseMills(x);
      double newton = (logCdf(x) - logP) / slope;
      x -= newton / (1 + 0.5 * newton * (x + slope));
    }
    return x;
  }

  private static double mills(double x) {
    if (!(x < TABLE_END)) {
      return continuedFraction(x);
    }
    int node = (int) (x * STEPS_PER_UNIT + 0.5);
    return evaluate(SERIES[node], x - (double) node / STEPS_PER_UNIT);
  }

  private static double continuedFraction(double x) {
    double denominator = x;
    for (int k = 20; k > 0; k--) {
      denominator = x + k / denominator;
    }
    return 1 / denominator;
  }

  private static double[][] tabulate() {
    double[][] series = new double[TABLE_END * STEPS_PER_UNIT + 1][TERMS];
    double value = continuedFraction(TABLE_END);
    for (int node = series.length - 1; node >= 0; node--) {
      double x = (double) node / STEPS_PER_UNIT;
      double[] c = series[node];
      c[0] = value;
      c[1] = x * value - 1;
      for (int k = 2; k < TERMS; k++) {
        c[k] = (x * c[k - 1] + c[k - 2]) / k;
      }
      value = evaluate(c, -1.0 / STEPS_PER_UNIT);
    }
    return series;
  }

  private static double evaluate(double[] c, double offset) {
    double sum = 0;
    for (int k = TERMS - 1; k >= 0; k--) {
      sum = sum * offset + c[k];
    }
    return sum;
  }

  /** Pr(low &lt; Z ≤ high), without cancellation in either tail. */
  public static double between(double low, double high) {
    return low > 0 ? cdf(-low) - cdf(-high) : cdf(high) - cdf(low);
  }
}
