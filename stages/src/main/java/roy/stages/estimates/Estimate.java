package roy.stages.estimates;

import roy.econometrics.selection.Bounds;

/** A number with its standard error and 95% interval, which are NaN where it has none. */
public record Estimate(double value, double error, double low, double high) {
  public static final Estimate NONE = of(Double.NaN);

  private static final double NORMAL_95 = 1.959963984540054;

  public static Estimate of(double value) {
    return of(value, Double.NaN);
  }

  /** With a normal interval. */
  public static Estimate of(double value, double error) {
    return of(value, error, NORMAL_95);
  }

  public static Estimate of(double value, double error, double critical) {
    return new Estimate(value, error, value - critical * error, value + critical * error);
  }

  public boolean exists() {
    return !Double.isNaN(value);
  }

  /**
   * As one of two bounds, with the interval that covers the parameter between them (Imbens and
   * Manski 2004).
   */
  public Estimate asBound(Estimate lower, Estimate upper) {
    double width = (upper.value - lower.value) / Math.max(lower.error, upper.error);
    double critical = Bounds.critical(Double.isFinite(width) ? width : 100);
    return new Estimate(
        value, error, lower.value - critical * lower.error, upper.value + critical * upper.error);
  }
}
