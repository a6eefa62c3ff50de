package roy.econometrics.inference;

import java.util.List;
import java.util.function.Supplier;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;

/**
 * How the rows were sampled, which decides a likelihood's covariance.
 *
 * @param weighted whether they carry sampling weights
 */
public record Sampling(boolean weighted, List<Groups> clusters) {
  public static final Sampling SIMPLE = new Sampling(false, List.of());

  /**
   * The inverse information for a simple random sample, and the sandwich for any other.
   *
   * @param scores each row's derivatives of the log-likelihood, before weighting
   */
  public double[][] covariance(double[][] information, Supplier<Columns> scores, double[] weights) {
    double[][] bread =
        Cholesky.of(information)
            .orElseThrow(
                () ->
                    new EstimationException(
                        "The Hessian is singular, so some parameter is not identified."))
            .inverse();
    return weighted || !clusters.isEmpty()
        ? Matrices.sandwich(bread, Sandwich.meat(scores.get(), weights, clusters))
        : bread;
  }
}
