package roy.econometrics.linalg;

/**
 * The exponential and the logarithm for hot loops. They use only sums and products, so they give
 * the same bits everywhere, within two units in the last place of {@code StrictMath}'s.
 */
public final class Elementary {
  /** ln 2 in two parts. The first has 32 bits, so its product with an exponent is exact. */
  private static final double LN2_HIGH = 0x1.62e42feep-1;

  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;
  private static final int TABLE_BITS = 7;
  private static final int TABLE = 1 << TABLE_BITS;
  private static final double STEPS_PER_UNIT = TABLE / StrictMath.log(2);

  /** Adding this rounds a number to a whole one, which then stands in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double[] POWERS =
      Vectors.generate(TABLE, j -> StrictMath.pow(2, (double) j / TABLE));
  private static final long ROOT_HALF = Double.doubleToRawLongBits(Math.sqrt(0.5));

  private static final int STRETCH = 512;
  private static final int SHORT = 32;
  private static final ThreadLocal<double[][]> SCRATCH =
      ThreadLocal.withInitial(() -> new double[5][STRETCH]);

  private Elementary() {}

  public static double exp(double x) {
    if (!(Math.abs(x) < 700)) {
      return x < -746 ? 0 : StrictMath.exp(x);
    }
    double shifted = x * STEPS_PER_UNIT + ROUNDER;
    return scale(shifted, expSeries(remainder(x, shifted - ROUNDER)));
  }

  private static double remainder(double x, double whole) {
    return x - whole * (LN2_HIGH / TABLE) - whole * (LN2_LOW / TABLE);
  }

  private static double expSeries(double r) {
    double square = r * r;
    return r + square * ((0.5 + r * (1.0 / 6)) + square * (1.0 / 24 + r * (1.0 / 120)));
  }

  private static double scale(double shifted, double rest) {
    int steps = (int) Double.doubleToRawLongBits(shifted);
    double power = POWERS[steps & (TABLE - 1)];
    return (power + power * rest)
        * Double.longBitsToDouble((long) ((steps >> TABLE_BITS) + 1023) << 52);
  }

  /** By the series of 2 artanh(s), where s = (m − 1) / (m + 1) for a mantissa m near 1. */
  public static double log(double x) {
    if (!(x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE)) {
      return StrictMath.log(x);
    }
    long bits = Double.doubleToRawLongBits(x);
    long exponent = (bits - ROOT_HALF) >> 52;
    double f = Double.longBitsToDouble(bits - (exponent << 52)) - 1;
    double s = f / (2 + f);
    double z = s * s;
    double w = z * z;
    return join(f, (double) exponent, s, z * odd(w) + w * even(w));
  }

  private static double odd(double w) {
    return 2.0 / 3 + w * (2.0 / 7 + w * (2.0 / 11 + w * (2.0 / 15 + w * (2.0 / 19))));
  }

  private static double even(double w) {
    return 2.0 / 5 + w * (2.0 / 9 + w * (2.0 / 13 + w * (2.0 / 17 + w * (2.0 / 21))));
  }

  private static double join(double f, double e, double s, double series) {
    return e * LN2_HIGH + (f - (s * (f - series) - e * LN2_LOW));
  }

  /** Turns logarithms of weights into shares, in place, and gives the logarithm of their sum. */
  public static double softmax(double[] values) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      largest = value > largest ? value : largest;
    }
    double sum = 0;
    for (int j = 0; j < values.length; j++) {
      values[j] -= largest;
    }
    expInPlace(values, values.length);
    for (double value : values) {
      sum += value;
    }
    double inverse = 1 / sum;
    for (int j = 0; j < values.length; j++) {
      values[j] *= inverse;
    }
    return largest + log(sum);
  }

  public static double[] exp(double[] x) {
    double[] result = x.clone();
    expInPlace(result, x.length);
    return result;
  }

  public static double[] log(double[] x) {
    double[] result = x.clone();
    logInPlace(result, x.length);
    return result;
  }

  /**
   * For the first places, with the bits of {@link #exp(double)}. Each step is a short loop over a
   * stretch, which the compiler turns into vector instructions.
   */
  public static void expInPlace(double[] x, int length) {
    if (length < SHORT) {
      for (int i = 0; i < length; i++) {
        x[i] = exp(x[i]);
      }
      return;
    }
    double[][] scratch = SCRATCH.get();
    double[] own = scratch[0];
    double[] shifted = scratch[1];
    double[] r = scratch[2];
    for (int from = 0; from < length; from += STRETCH) {
      int n = Math.min(STRETCH, length - from);
      System.arraycopy(x, from, own, 0, n);
      reduce(own, shifted, r, n);
      expSeries(r, n);
      for (int i = 0; i < n; i++) {
        x[from + i] = Math.abs(own[i]) < 700 ? scale(shifted[i], r[i]) : exp(own[i]);
      }
    }
  }

  private static void reduce(double[] x, double[] shifted, double[] r, int n) {
    for (int i = 0; i < n; i++) {
      shifted[i] = x[i] * STEPS_PER_UNIT + ROUNDER;
    }
    for (int i = 0; i < n; i++) {
      r[i] = remainder(x[i], shifted[i] - ROUNDER);
    }
  }

  private static void expSeries(double[] r, int n) {
    for (int i = 0; i < n; i++) {
      r[i] = expSeries(r[i]);
    }
  }

  /** With the bits of {@link #log(double)}, in the same way. */
  public static void logInPlace(double[] x, int length) {
    double[][] scratch = SCRATCH.get();
    double[] f = scratch[0];
    double[] e = scratch[1];
    for (int from = 0; from < length; from += STRETCH) {
      int n = Math.min(STRETCH, length - from);
      if (split(x, from, f, e, n)) {
        ratios(f, scratch[2], scratch[3], n);
        oddSeries(scratch[3], scratch[4], n);
        evenSeries(scratch[3], scratch[4], n);
        join(f, e, scratch[2], scratch[4], n);
        System.arraycopy(f, 0, x, from, n);
      } else {
        for (int i = from; i < from + n; i++) {
          x[i] = log(x[i]);
        }
      }
    }
  }

  /** Whether all are positive, finite and normal. */
  private static boolean split(double[] x, int from, double[] f, double[] e, int n) {
    long outside = 0;
    for (int i = 0; i < n; i++) {
      long bits = Double.doubleToRawLongBits(x[from + i]);
      long exponent = (bits - ROOT_HALF) >> 52;
      outside |= bits | (bits - (1L << 52)) | (bits + (1L << 52));
      f[i] = Double.longBitsToDouble(bits - (exponent << 52)) - 1;
      e[i] = Double.longBitsToDouble(Double.doubleToRawLongBits(ROUNDER) + exponent) - ROUNDER;
    }
    return outside >= 0;
  }

  private static void ratios(double[] f, double[] s, double[] z, int n) {
    for (int i = 0; i < n; i++) {
      double ratio = f[i] / (2 + f[i]);
      s[i] = ratio;
      z[i] = ratio * ratio;
    }
  }

  private static void oddSeries(double[] z, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] = z[i] * odd(z[i] * z[i]);
    }
  }

  private static void evenSeries(double[] z, double[] sum, int n) {
    for (int i = 0; i < n; i++) {
      double w = z[i] * z[i];
      sum[i] += w * even(w);
    }
  }

  private static void join(double[] f, double[] e, double[] s, double[] series, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = join(f[i], e[i], s[i], series[i]);
    }
  }
}
