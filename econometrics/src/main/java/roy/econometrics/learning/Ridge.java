package roy.econometrics.learning;

import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * Least squares on columns that may be collinear, with a slight penalty on each standardised
 * coefficient.
 */
final class Ridge {
  /**
   * At a hundredth of this, errors can grow from period to period. At ten times it, they double.
   */
  private static final double PENALTY = 1e-4;

  final double[] means;
  private final Columns centred;
  private final Cholesky normal;

  Ridge(Columns x) {
    means = x.means(Vectors.constant(x.rows(), 1));
    centred =
        Columns.of(
            x.rows(),
            IntStream.range(0, x.width())
                .mapToObj(j -> Vectors.map(x.get(j), value -> value - means[j]))
                .toList());
    double[][] gram = centred.gram();
    for (int j = 0; j < gram.length; j++) {
      // A column without variation gets a coefficient of zero.
      gram[j][j] += PENALTY * gram[j][j] + 1e-9 * x.rows();
    }
    normal = Cholesky.of(gram).orElseThrow(Ridge::overflow);
  }

  static EstimationException overflow() {
    return new EstimationException(
        "The backward solution overflows. Check the terms in age and experience.");
  }

  /** The coefficients, and last the intercept. */
  double[] fit(double[] y) {
    return solve(centred.transposeTimes(y), Vectors.sum(y) / y.length);
  }

  /** From the products of the outcome with the centred columns, and its mean. */
  double[] solve(double[] products, double mean) {
    double[] slopes = normal.solve(products);
    return Vectors.concat(slopes, new double[] {mean - Vectors.dot(means, slopes)});
  }
}
