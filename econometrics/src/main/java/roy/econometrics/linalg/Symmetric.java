package roy.econometrics.linalg;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/** The eigenvalues of small symmetric matrices. */
public final class Symmetric {
  private Symmetric() {}

  private static EigenDecomposition decompose(double[][] a) {
    return new EigenDecomposition(
        new Array2DRowRealMatrix(Matrices.scaled(Matrices.plus(a, 1, Matrices.transpose(a)), 0.5)));
  }

  public static double smallestEigenvalue(double[][] a) {
    return a.length == 1 ? a[0][0] : Vectors.min(decompose(a).getRealEigenvalues());
  }

  /** f(A), where f acts on the eigenvalues. */
  public static double[][] of(double[][] a, DoubleUnaryOperator f) {
    if (a.length == 1) {
      return new double[][] {{f.applyAsDouble(a[0][0])}};
    }
    EigenDecomposition parts = decompose(a);
    return Matrices.sandwich(
        parts.getV().getData(), Matrices.diagonal(Vectors.map(parts.getRealEigenvalues(), f)));
  }

  /** f(A)·v, where f acts on the eigenvalues. */
  public static double[] apply(double[][] a, DoubleUnaryOperator f, double[] v) {
    if (a.length == 1) {
      return Vectors.scaled(v, f.applyAsDouble(a[0][0]));
    }
    EigenDecomposition parts = decompose(a);
    return Matrices.times(
        parts.getV().getData(),
        Vectors.product(
            Vectors.map(parts.getRealEigenvalues(), f),
            Matrices.times(parts.getVT().getData(), v)));
  }
}
