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

  private Elementary() {}

  public static double exp(double x) {
    if (!(Math.abs(x) < 700)) {
      return x < -746 ? 0 : StrictMath.exp(x);
    }
    double shifted = x * STEPS_PER_UNIT + ROUNDER;
    int steps = (int) Double.doubleToRawLongBits(shifted);
    double whole = shifted - ROUNDER;
    double r = x - whole * (LN2_HIGH / TABLE) - whole * (LN2_LOW / TABLE);
    double square = r * r;
    double rest = r + square * ((0.5 + r * (1.0 / 6)) + square * (1.0 / 24 + r * (1.0 / 120)));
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
    double odd = 2.0 / 3 + w * (2.0 / 7 + w * (2.0 / 11 + w * (2.0 / 15 + w * (2.0 / 19))));
    double even = 2.0 / 5 + w * (2.0 / 9 + w * (2.0 / 13 + w * (2.0 / 17 + w * (2.0 / 21))));
    double e = (double) exponent;
    return e * LN2_HIGH + (f - (s * (f - (z * odd + w * even)) - e * LN2_LOW));
  }

  /** Turns logarithms of weights into shares, in place, and gives the logarithm of their sum. */
  public static double softmax(double[] values) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      largest = value > largest ? value : largest;
    }
    double sum = 0;
    for (int j = 0; j < values.length; j++) {
      values[j] = exp(values[j] - largest);
      sum += values[j];
    }
    double inverse = 1 / sum;
    for (int j = 0; j < values.length; j++) {
      values[j] *= inverse;
    }
    return largest + log(sum);
  }

public static double[] exp(double[] x) { double[] result = x.clone(); expInPlace(result); return result; }

public static double[] log(double[] x) { double[] result = x.clone(); logInPlace(result); return result; }

public static void expInPlace(double[] x) { for (int i = 0; i < x.length; i++) { x[i] = exp(x[i]); } }

public static void logInPlace(double[] x) { for (int i = 0; i < x.length; i++) { x[i] = log(x[i]); } }
}
