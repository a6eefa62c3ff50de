package roy.econometrics.mte;

import java.io.Serializable;
import java.util.List;

/**
 * The B-splines of a degree on the unit interval, which add up to one. Without knots they are
 * Bernstein's polynomials, and of degree 0 they are steps that begin at the knots.
 */
public record BSpline(int degree, List<Double> knots) implements Serializable {
  public int size() {
    return degree + knots.size() + 1;
  }

  /** Of the sequence that repeats each end. */
  private double knot(int place) {
    return place <= degree ? 0 : place > degree + knots.size() ? 1 : knots.get(place - degree - 1);
  }

  /** By the recursion of Cox and de Boor. */
  public double[] at(double u) {
    int span = degree + (int) knots.stream().filter(knot -> knot <= u).count();
    double[] values = new double[size()];
    values[span] = 1;
    for (int order = 1; order <= degree; order++) {
      for (int j = span - order + 1; j <= span; j++) {
        double share = (u - knot(j)) / (knot(j + order) - knot(j));
        values[j - 1] += (1 - share) * values[j];
        values[j] *= share;
      }
    }
    return values;
  }

  /** Each one's integral from 0, which is a sum of those of the next degree. */
  public double[] integrals(double u) {
    double[] higher = new BSpline(degree + 1, knots).at(u);
    double[] integrals = new double[size()];
    double later = 0;
    for (int j = size() - 1; j >= 0; j--) {
      later += higher[j + 1];
      integrals[j] = later * (knot(j + degree + 1) - knot(j)) / (degree + 1);
    }
    return integrals;
  }
}
