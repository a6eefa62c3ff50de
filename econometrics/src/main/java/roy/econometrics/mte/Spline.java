package roy.econometrics.mte;

import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * A family of curves k(u): polynomials of some degree, joined smoothly at any knots. Each function
 * of its basis, uʲ or (u − knot)₊ᵈ less its mean, averages to zero over the unit interval.
 */
public record Spline(int degree, List<Double> knots) implements Serializable {
  public int size() {
    return degree + knots.size();
  }

  /** Basis function j, counted from 0. */
  double value(int j, double u) {
    return power(u - start(j), exponent(j)) - mean(j);
  }

  /** Its integral from 0. */
  double integral(int j, double u) {
    return power(u - start(j), exponent(j) + 1) / (exponent(j) + 1) - mean(j) * u;
  }

  /** A column for each basis function, from a function of its number and a propensity. */
  Columns columns(double[] p, IntFunction<DoubleUnaryOperator> function) {
    return Columns.of(
        p.length,
        IntStream.range(0, size()).mapToObj(j -> Vectors.map(p, function.apply(j))).toList());
  }

  public Curve curve(double[] coefficients) {
    return new Curve() {
      @Override
      public Support range() {
        return Support.FULL;
      }

      @Override
      public double at(double resistance) {
        return Vectors.dot(coefficients, Vectors.generate(size(), j -> value(j, resistance)));
      }

      @Override
      public double integral(double resistance) {
        return Vectors.dot(
            coefficients, Vectors.generate(size(), j -> Spline.this.integral(j, resistance)));
      }
    };
  }

  private double start(int j) {
    return j < degree ? 0 : knots.get(j - degree);
  }

  private int exponent(int j) {
    return Math.min(j + 1, degree);
  }

  private double mean(int j) {
    return power(1 - start(j), exponent(j) + 1) / (exponent(j) + 1);
  }

  private static double power(double base, int exponent) {
    double result = 1;
    for (int k = 0; k < exponent; k++) {
      result *= Math.max(0, base);
    }
    return result;
  }
}
