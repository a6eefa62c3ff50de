package roy.econometrics.discontinuity;

/** A kernel that ends at one bandwidth from the cut-off, up to a constant. */
public enum Window {
  TRIANGULAR(2.576),
  UNIFORM(1.843),
  EPANECHNIKOV(2.34);

  /** Silverman's constant for a first bandwidth. */
  final double pilot;

  Window(double pilot) {
    this.pilot = pilot;
  }

  /** The distance is in bandwidths, and not negative. */
  double at(double distance) {
    return this == UNIFORM
        ? (distance <= 1 ? 1 : 0)
        : Math.max(0, 1 - (this == TRIANGULAR ? distance : distance * distance));
  }
}
