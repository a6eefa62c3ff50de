package roy.stages.estimates;

import roy.econometrics.distribution.Tails;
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

  /**
   * The degrees of freedom of the t distribution that gives its interval. They are infinite for a
   * normal or a lopsided one.
   */
  public double degreesOfFreedom() {
    double critical = (high - low) / (2 * error);
    return isSymmetric() && critical > NORMAL_95 + 1e-7
        ? Tails.degreesOfFreedom95(critical)
        : Double.POSITIVE_INFINITY;
  }

  private boolean isSymmetric() {
    return Math.abs(high + low - 2 * value) <= 1e-6 * (high - low);
  }

  /**
   * That of the test that it is zero, which is under 0.05 just when the interval leaves zero out. A
   * lopsided interval is taken to be normal on each side.
   */
  public double pValue() {
    if (!(error > 0)) {
      return Double.NaN;
    }
    return isSymmetric()
        ? Tails.twoSided(value / error, degreesOfFreedom())
        : Tails.twoSided(
            NORMAL_95 * value / Math.max(0, value > 0 ? value - low : high - value),
            Double.POSITIVE_INFINITY);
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
