package roy.econometrics.mte;

/** A curve that stays at its end values beyond its own range, to be averaged over another. */
public record ExtendedCurve(Curve known, Support range) implements Curve {
  @Override
  public double at(double resistance) {
    return known.at(known.range().clamp(resistance));
  }

  @Override
  public double integral(double resistance) {
    return fromOwnStart(resistance) - fromOwnStart(range.low());
  }

  private double fromOwnStart(double resistance) {
    double inside = known.range().clamp(resistance);
    return known.integral(inside)
        + (inside == resistance ? 0 : (resistance - inside) * known.at(inside));
  }
}
