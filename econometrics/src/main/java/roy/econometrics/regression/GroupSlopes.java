package roy.econometrics.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * A slope on some variables for each group of a set of fixed effects, removed without forming their
 * products.
 */
public final class GroupSlopes {
  private static final double TOLERANCE = 1e-12;
  private static final int MOST_STEPS = 10_000;

  /** A variable whose slope differs by group. The groups also have fixed effects. */
  public record Slope(Groups groups, double[] variable) {}

  /**
   * Orthonormal within each group, to its constant and to the set's earlier variables; zero where
   * nothing is left.
   */
  private final List<Slope> slopes = new ArrayList<>();

  private final double[] weights;
  private int count;

  GroupSlopes(List<Slope> given, double[] weights) {
    this.weights = weights;
    for (Slope slope : given) {
      Groups groups = slope.groups();
      double[] totals = groups.sums(weights);
      double[] before = groups.sums(Vectors.product(slope.variable(), slope.variable()), weights);
      double[] sums = groups.sums(slope.variable(), weights);
      double[] x =
          Vectors.generate(
              weights.length,
              i -> slope.variable()[i] - sums[groups.codes()[i]] / totals[groups.codes()[i]]);
      slopes.stream()
          .filter(earlier -> Arrays.equals(earlier.groups().codes(), groups.codes()))
          .forEach(earlier -> Vectors.addTo(x, -1, projected(earlier, x)));
      double[] squares = groups.sums(Vectors.product(x, x), weights);
      double[] scales =
          Vectors.generate(
              squares.length, g -> squares[g] > 1e-22 * before[g] ? 1 / Math.sqrt(squares[g]) : 0);
      count += Vectors.where(scales, scale -> scale > 0).length;
      slopes.add(new Slope(groups, Vectors.product(x, Vectors.take(scales, groups.codes()))));
    }
  }

  private double[] projected(Slope slope, double[] values) {
    return Vectors.product(
        slope.variable(),
        Vectors.take(
            slope.groups().sums(Vectors.product(values, slope.variable()), weights),
            slope.groups().codes()));
  }

  /** The slopes that some variation identifies. */
  int count() {
    return count;
  }

  /**
   * What the slopes and the effects leave of a variable, by conjugate gradients on the slopes'
   * normal equations.
   */
  double[] remove(double[] variable, UnaryOperator<double[]> withoutEffects) {
    double[] residual = withoutEffects.apply(variable).clone();
    double limit = TOLERANCE * TOLERANCE * product(residual, residual);
    double[] direction = new double[residual.length];
    double last = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] gradient = new double[residual.length];
      slopes.forEach(slope -> Vectors.addTo(gradient, 1, projected(slope, residual)));
      double size = product(gradient, residual);
      if (size <= limit) {
        return residual;
      }
      direction = Vectors.plus(withoutEffects.apply(gradient), size / last, direction);
      Vectors.addTo(residual, -size / product(direction, direction), direction);
      last = size;
    }
    throw new EstimationException("The slopes by group did not converge in %,d steps.", MOST_STEPS);
  }

  private double product(double[] a, double[] b) {
    return Vectors.dot(Vectors.product(a, weights), b);
  }
}
