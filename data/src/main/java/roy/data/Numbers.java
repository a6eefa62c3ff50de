package roy.data;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/**
 * Numbers as text, the same in every locale and on every JDK. {@code Double.toString} and {@code
 * String.format} are neither.
 */
public final class Numbers {
  private Numbers() {}

  /** Fifteen digits, or up to seventeen where it takes them to read back as the same double. */
  public static String exact(double value) {
    if (!Double.isFinite(value)) {
      return notFinite(value);
    }
    if (value == Math.rint(value) && Math.abs(value) <= Column.LARGEST_EXACT) {
      return Long.toString((long) value);
    }
    for (int digits = 15; ; digits++) {
      String text = significant(value, digits);
      if (Double.parseDouble(text) == value) {
        return text;
      }
    }
  }

  /** At most this many significant digits, without trailing zeros. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return notFinite(value);
    }
    BigDecimal rounded =
        new BigDecimal(value)
            .round(new MathContext(digits, RoundingMode.HALF_EVEN))
            .stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -5 && exponent < 15) {
      return rounded.toPlainString();
    }
    return rounded.movePointLeft(exponent).toPlainString() + "e" + exponent;
  }

  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString()
        : notFinite(value);
  }

  /** A count with commas between thousands. */
  public static String count(double value) {
    return String.format(Locale.ROOT, "%,d", Math.round(value));
  }

  /** A count and its noun: "1 row", "1,200 rows". */
  public static String count(double value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  public static String percent(double share) {
    return fixed(100 * share, 1) + "%";
  }

  private static String notFinite(double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    return value > 0 ? "Inf" : "-Inf";
  }

  /** A size in megabytes, or in gigabytes from one on. */
  public static String bytes(long bytes) {
    return bytes < 1e9
        ? fixed(bytes / 1e6, bytes < 1e7 ? 1 : 0) + " MB"
        : fixed(bytes / 1e9, 1) + " GB";
  }
}
