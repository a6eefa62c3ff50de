package roy.econometrics.mte;

/** A curve that is known at evenly spaced points from one end of its range to the other. */
public final class GridCurve implements Curve {
  private final Support range;
  private final double[] values;
  private final double[] integrals;
  private final double spacing;

  /** Between the points the curve is a straight line. */
  public GridCurve(Support range, double[] values) {
    this.range = range;
    this.values = values;
    this.spacing = range.width() / (values.length - 1);
    this.integrals = new double[values.length];
    for (int j = 1; j < values.length; j++) {
      integrals[j] = integrals[j - 1] + spacing * (values[j - 1] + values[j]) / 2;
    }
  }

  @Override
  public Support range() {
    return range;
  }

  public double[] values() {
    return values;
  }

  @Override
  public double at(double resistance) {
    int j = cell(resistance);
    return values[j] + ((resistance - range.low()) / spacing - j) * (values[j + 1] - values[j]);
  }

  @Override
  public double integral(double resistance) {
    int j = cell(resistance);
    return integrals[j]
        + (resistance - range.low() - j * spacing) * (values[j] + at(resistance)) / 2;
  }

  private int cell(double resistance) {
    return Math.max(0, Math.min(values.length - 2, (int) ((resistance - range.low()) / spacing)));
  }
}
