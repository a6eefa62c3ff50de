package roy.econometrics.optimize;

import java.util.Optional;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * Newton's method with step halving. Where the function is not concave, a multiple of the identity
 * is added to the information (Nocedal and Wright 2006, section 3.4).
 */
public final class Newton {
  /** Why the search ended. */
  public enum Outcome {
    CONVERGED("converged"),
    BAD_START("could not be evaluated at its starting point"),
    SINGULAR("ended where the Hessian is singular, so some parameter is not identified"),
    STALLED("stopped short: no step improved it"),
    TOO_MANY_ITERATIONS("stopped short after " + MOST_ITERATIONS + " iterations");

    private final String description;

    Outcome(String description) {
      this.description = description;
    }

    /** Completes "the likelihood ...". */
    public String description() {
      return description;
    }
  }

  /**
   * The end of a search.
   *
   * @param lastStep the last direction, which stays large when the maximum lies at infinity
   */
  public record Result(Outcome outcome, double[] parameters, double value, double[] lastStep) {
    public boolean converged() {
      return outcome == Outcome.CONVERGED;
    }
  }

  private static final int MOST_ITERATIONS = 200;
  private static final int MOST_HALVINGS = 40;

  /**
   * The bound on g'H⁻¹g. For a log-likelihood the last step is then 3e-5 standard errors, and
   * taking it leaves about the square of that.
   */
  private static final double DECREMENT = 1e-9;

  private Newton() {}

  public static Result maximize(Objective objective, double[] start) {
    return maximize(objective, start, DECREMENT);
  }

  /** With another bound on g'H⁻¹g, for derivatives that are less exact. */
  public static Result maximize(Objective objective, double[] start, double tolerance) {
    double[] x = start;
    double[] step = new double[x.length];
    Objective.Point point = objective.at(x);
    if (!Double.isFinite(point.value())) {
      return new Result(Outcome.BAD_START, x, point.value(), step);
    }
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] gradient = point.gradient();
      double[][] information = point.information();
      Optional<Cholesky> concave = Cholesky.of(information);
      Optional<Cholesky> usable = concave.or(() -> ridge(information));
      if (usable.isEmpty()) {
        return new Result(Outcome.SINGULAR, x, point.value(), step);
      }
      step = usable.get().solve(gradient);
      double decrement = Vectors.dot(gradient, step);
      if (decrement < tolerance) {
        Outcome outcome = concave.isPresent() ? Outcome.CONVERGED : Outcome.SINGULAR;
        return new Result(outcome, Vectors.plus(x, 1, step), point.value() + decrement / 2, step);
      }

      double length = 1;
      Objective.Point next = objective.at(Vectors.plus(x, length, step));
      for (int halvings = 0; !improves(next, point, length * decrement); halvings++) {
        if (halvings == MOST_HALVINGS) {
          return new Result(Outcome.STALLED, x, point.value(), step);
        }
        length /= 2;
        next = objective.at(Vectors.plus(x, length, step));
      }
      x = Vectors.plus(x, length, step);
      point = next;
    }
    return new Result(Outcome.TOO_MANY_ITERATIONS, x, point.value(), step);
  }

  /** Inflates the diagonal, in proportion so that units do not matter, until it is definite. */
  private static Optional<Cholesky> ridge(double[][] information) {
    for (double share = 1e-3; share < 1e9; share *= 4) {
      double[][] inflated = Matrices.scaled(information, 1);
      for (int i = 0; i < inflated.length; i++) {
        inflated[i][i] += share * Math.max(Math.abs(information[i][i]), 1e-12);
      }
      Optional<Cholesky> factor = Cholesky.of(inflated);
      if (factor.isPresent()) {
        return factor;
      }
    }
    return Optional.empty();
  }

  static Optional<Cholesky> definite(double[][] information) {
    return Cholesky.of(information).or(() -> ridge(information));
  }

  /**
   * Armijo's rule, up to rounding. {@code promised} is the gain that the slope alone would give.
   */
  static boolean improves(Objective.Point next, Objective.Point point, double promised) {
    return Double.isFinite(next.value())
        && next.value() >= point.value() + 1e-4 * promised - 1e-12 * Math.abs(point.value());
  }
}
