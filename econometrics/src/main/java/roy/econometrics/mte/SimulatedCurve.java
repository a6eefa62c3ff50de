package roy.econometrics.mte;

import java.util.List;
import roy.econometrics.choice.Link;

/** The true curve of a simulation, a normal one plus a polynomial, to be averaged over a range. */
public record SimulatedCurve(Support range, NormalCurve normal, Curve polynomial) implements Curve {
  /** The polynomial has the coefficients of u, u², ..., and its mean is taken out. */
  public static SimulatedCurve of(Support range, double selectionSlope, double[] polynomial) {
    return new SimulatedCurve(
        range,
        new NormalCurve(selectionSlope),
        new Spline(polynomial.length, List.of()).curve(polynomial));
  }

  @Override
  public double at(double resistance) {
    return normal.at(resistance) + polynomial.at(resistance);
  }

  @Override
  public double atIndex(Link link, double index) {
    return normal.atIndex(link, index) + polynomial.atIndex(link, index);
  }

  @Override
  public double integral(double resistance) {
    return normal.integral(resistance)
        - normal.integral(range.low())
        + polynomial.integral(resistance)
        - polynomial.integral(range.low());
  }
}
