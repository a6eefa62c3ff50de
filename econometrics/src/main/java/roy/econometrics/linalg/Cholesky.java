package roy.econometrics.linalg;

import java.util.Optional;
import java.util.stream.Stream;

/** The factor L of a positive definite matrix A = LL'. */
public final class Cholesky {
  /** A pivot below this share of its diagonal entry is taken for rounding error. */
  private static final double SINGULAR = 1e-12;

  private final double[][] lower;

  private Cholesky(double[][] lower) {
    this.lower = lower;
  }

  /** Empty unless the matrix is clearly positive definite. */
  public static Optional<Cholesky> of(double[][] a) {
    double[][] lower = new double[a.length][];
    return factor(a, lower) < 0 ? Optional.of(new Cholesky(lower)) : Optional.empty();
  }

  /** The first row that depends on those before it, or -1 if the matrix is positive definite. */
  public static int firstDependentRow(double[][] a) {
    return factor(a, new double[a.length][]);
  }

  private static int factor(double[][] a, double[][] lower) {
    for (int i = 0; i < a.length; i++) {
      double[] row = new double[i + 1];
      lower[i] = row;
      for (int j = 0; j <= i; j++) {
        double rest = a[i][j];
        for (int k = 0; k < j; k++) {
          rest -= row[k] * lower[j][k];
        }
        if (j < i) {
          row[j] = rest / lower[j][j];
        } else if (rest > SINGULAR * Math.abs(a[i][i]) && Double.isFinite(rest)) {
          row[j] = Math.sqrt(rest);
        } else {
          return i;
        }
      }
    }
    return -1;
  }

  /** A⁻¹b. */
  public double[] solve(double[] b) {
    return backward(forward(b));
  }

  private double[] forward(double[] b) {
    double[] x = b.clone();
    for (int i = 0; i < x.length; i++) {
      for (int k = 0; k < i; k++) {
        x[i] -= lower[i][k] * x[k];
      }
      x[i] /= lower[i][i];
    }
    return x;
  }

  /** Overwrites its argument. */
  private double[] backward(double[] x) {
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      for (int k = 0; k < i; k++) {
        x[k] -= lower[i][k] * x[i];
      }
    }
    return x;
  }

  public double[][] inverse() {
    return Stream.of(Matrices.identity(lower.length)).map(this::solve).toArray(double[][]::new);
  }

  /** The logarithm of A's determinant. */
  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < lower.length; i++) {
      sum += 2 * Elementary.log(lower[i][i]);
    }
    return sum;
  }

  /** Lz. For standard normal z its covariance is A. */
  public double[] colour(double[] z) {
    return Vectors.generate(z.length, i -> Vectors.dot(lower[i], z));
  }

  /** For standard normal z, a draw from the normal with precision A and mean A⁻¹b. */
  public double[] normalWithPrecision(double[] b, double[] z) {
    return backward(Vectors.plus(forward(b), 1, z));
  }
}
