package roy.econometrics.mte;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.smoothing.Kernel;
import roy.econometrics.smoothing.LocalPolynomial;

/**
 * Robinson's (1988) estimator of a partially linear model y = x'b + K(p) + error: take out of y and
 * x what a local linear regression on p explains, and regress what is left without an intercept.
 */
final class DoubleResiduals {
  /** A regressor of which less than this share of the variance is left is a function of p. */
  private static final double EXPLAINED_AWAY = 1e-13;

  private DoubleResiduals() {}

  /** The coefficients b. The names are for messages. */
  static double[] coefficients(
      double[] y,
      Columns x,
      List<String> names,
      double[] p,
      double[] weights,
      Kernel kernel,
      double bandwidth) {
    if (x.width() == 0) {
      return new double[0];
    }
    LocalPolynomial smoother = LocalPolynomial.level(kernel, bandwidth, 1, p, weights, p);
    UnaryOperator<double[]> residual = v -> Vectors.plus(v, -1, smoother.fit(v));
    Columns left = x.map(residual);
    double[][] gram = left.gram(weights);
    int dependent =
        IntStream.range(0, gram.length)
            .filter(
                j ->
                    !(gram[j][j]
                        > EXPLAINED_AWAY
                            * Vectors.dot(Vectors.product(x.get(j), weights), x.get(j))))
            .findFirst()
            .orElseGet(() -> Cholesky.firstDependentRow(gram));
    if (dependent >= 0) {
      throw new EstimationException(
          "The term %s does not vary among people with the same propensity, apart from the terms"
              + " before it. Remove it, or use instruments that take more values.",
          names.get(dependent));
    }
    return Cholesky.of(gram)
        .orElseThrow()
        .solve(left.transposeTimes(Vectors.product(residual.apply(y), weights)));
  }
}
