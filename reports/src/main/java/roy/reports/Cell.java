package roy.reports;

import roy.data.Numbers;

/**
 * A cell of a table: what it shows, and the numbers behind that at full precision.
 *
 * @param value NaN for a cell of text
 * @param error the standard error shown below the value, or NaN
 */
public record Cell(String shown, double value, double error, String errorDigits, int stars) {
  public Cell(String shown, double value, double error, String errorDigits) {
    this(shown, value, error, errorDigits, 0);
  }

  private static final double ROUNDING = 1e-13;
  public static final Cell EMPTY = text("");

  public Cell(String shown, double value, double error) {
    this(shown, value, error, format(error));
  }

  public static Cell text(String text) {
    return new Cell(text, Double.NaN, Double.NaN);
  }

  public static Cell number(double value) {
    return estimate(value, Double.NaN);
  }

  public static Cell estimate(double value, double error) {
    // What is left of a zero by rounding is shown as one, unless its error is as small.
    boolean zero = Math.abs(value) < ROUNDING && !(error < 1e3 * ROUNDING && error > 0);
    return new Cell(format(zero ? 0 : value), value, error);
  }

  /** With few decimals, for a wide table. The error is then shown with as many. */
  public static Cell estimate(double value, double error, int decimals) {
    return new Cell(Numbers.fixed(value, decimals), value, error, Numbers.fixed(error, decimals));
  }

  public static Cell fixed(double value, int decimals) {
    return new Cell(Numbers.fixed(value, decimals), value, Double.NaN);
  }

  public static Cell count(double value) {
    return Double.isNaN(value) ? EMPTY : new Cell(Numbers.count(value), value, Double.NaN);
  }

  public static Cell percent(double share) {
    return Double.isNaN(share) ? EMPTY : new Cell(Numbers.percent(share), share, Double.NaN);
  }

  public static Cell pValue(double p) {
    return p < 5e-5 ? new Cell("<0.0001", p, Double.NaN) : fixed(p, 4);
  }

  /** Four decimals, unless that would show too many digits or round a small number to nothing. */
  public static String format(double value) {
    double size = Math.abs(value);
    if (size >= 1e9 || (size < 1e-3 && size > 0)) {
      return Numbers.significant(value, size < 1 ? 2 : 4);
    }
    return Numbers.fixed(value, size >= 1e5 ? 0 : size >= 100 ? 2 : 4);
  }

  /** With a sign that points to a note. */
  public Cell marked(String sign) {
    return shown.isEmpty() ? this : new Cell(sign + shown, value, error, errorDigits, stars);
  }

  public Cell starred(int count) {
    return new Cell(shown, value, error, errorDigits, count);
  }

  boolean isNumber() {
    return !Double.isNaN(value);
  }

  String shownError() {
    return Double.isNaN(error) || !isNumber() ? "" : "(" + errorDigits + ")";
  }
}
