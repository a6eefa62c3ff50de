package roy.econometrics.optimize;

import java.util.Optional;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * Maximises a likelihood from its scores alone. Their outer product gives the search its curvature
 * (Berndt, Hall, Hall and Hausman 1974), and differences of the gradient give the final Hessian.
 */
public final class MaximumLikelihood {
  /** The step of those differences, in standard errors. */
  private static final double STEP = 1e-3;

  private static final double DECREMENT = 1e-8;
  private static final int MOST_HESSIANS = 4;

  /** A maximum, with minus its Hessian and the units' scores. */
  public record Fit(double[] parameters, double value, double[][] information, Columns scores) {}

  private final Likelihood likelihood;
  private final double[] weights;

  public MaximumLikelihood(Likelihood likelihood, double[] weights) {
    this.likelihood = likelihood;
    this.weights = weights;
  }

  /** With the outer product of the scores in place of the information. */
  public Objective objective() {
    return at -> {
      Likelihood.Contributions parts = likelihood.at(at);
      return Objective.Point.of(
          Vectors.dot(weights, parts.logs()),
          () -> parts.scores().transposeTimes(weights),
          () -> parts.scores().gram(weights));
    };
  }

  /** A point within about half the tolerance of the maximum's height, without any check. */
  public double[] approach(double[] start, double tolerance) {
    return Bfgs.approach(objective(), start, tolerance);
  }

  /** {@code what} begins the message of a failure, as in "The likelihood of wages". */
  public Fit fit(double[] start, String what) {
    double[] x = approach(start, DECREMENT / 100);
    for (int round = 0; round < MOST_HESSIANS; round++) {
      Likelihood.Contributions parts = likelihood.at(x);
      double value = Vectors.dot(weights, parts.logs());
      if (!Double.isFinite(value)) {
        throw new EstimationException("%s could not be evaluated at its starting point.", what);
      }
      double[] gradient = parts.scores().transposeTimes(weights);
      double[][] information = information(x, new Semidefinite(parts.scores().gram(weights)), what);
      Optional<double[]> step = Cholesky.of(information).map(factor -> factor.solve(gradient));
      if (step.isPresent() && Vectors.dot(step.get(), gradient) < DECREMENT) {
        return new Fit(Vectors.plus(x, 1, step.get()), value, information, parts.scores());
      }
      x = Bfgs.approach(objective(), x, DECREMENT / 100, point -> information);
    }
    throw new EstimationException(
        "%s stopped short of a maximum. Some parameter may be infinite or not identified.", what);
  }

  /**
   * The differences run along directions in which the scores are uncorrelated, so collinearity
   * costs no digits.
   */
  private double[][] information(double[] x, Semidefinite outer, String what) {
    if (outer.kept().length < x.length) {
      throw new EstimationException(
          "%s has a singular Hessian, so some parameter is not identified.", what);
    }
    double[][] rootColumns = Matrices.transpose(outer.root());
    double[][] information = new double[x.length][x.length];
    Objective objective = objective();
    for (double[] column : rootColumns) {
      double[] direction = outer.solve(column);
      double[] fall =
          Vectors.plus(
              objective.at(Vectors.plus(x, -STEP, direction)).gradient(),
              -1,
              objective.at(Vectors.plus(x, STEP, direction)).gradient());
      for (int j = 0; j < x.length; j++) {
        Vectors.addTo(information[j], column[j] / (4 * STEP), fall);
      }
    }
    return Matrices.plus(information, 1, Matrices.transpose(information));
  }
}
