package roy.econometrics.linalg;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;

/** Operations on small matrices, held as arrays of rows. */
public final class Matrices {
  private Matrices() {}

  public static double[][] identity(int size) {
    return diagonal(Vectors.constant(size, 1));
  }

  public static double[] times(double[][] a, double[] v) {
    return Vectors.generate(a.length, i -> Vectors.dot(a[i], v));
  }

  public static double[][] times(double[][] a, double[][] b) {
    double[][] product = new double[a.length][b.length == 0 ? 0 : b[0].length];
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < b.length; k++) {
        Vectors.addTo(product[i], a[i][k], b[k]);
      }
    }
    return product;
  }

  public static double[][] transpose(double[][] a) {
    return IntStream.range(0, a.length == 0 ? 0 : a[0].length)
        .mapToObj(j -> Vectors.generate(a.length, i -> a[i][j]))
        .toArray(double[][]::new);
  }

  /** AVA': the covariance of Ax, when V is that of x. */
  public static double[][] sandwich(double[][] a, double[][] v) {
    return times(times(a, v), transpose(a));
  }

  public static double[][] scaled(double[][] a, double factor) {
    return Stream.of(a).map(row -> Vectors.scaled(row, factor)).toArray(double[][]::new);
  }

  /** Gives {@code a + factor · b}. */
  public static double[][] plus(double[][] a, double factor, double[][] b) {
    return IntStream.range(0, a.length)
        .mapToObj(i -> Vectors.plus(a[i], factor, b[i]))
        .toArray(double[][]::new);
  }

  /** The rows and columns with these numbers. */
  public static double[][] select(double[][] a, int[] which) {
    return IntStream.of(which).mapToObj(i -> Vectors.take(a[i], which)).toArray(double[][]::new);
  }

  /** Adds a block to {@code target} with its corner at the given row and column. */
  public static void addBlock(double[][] target, int row, int column, double[][] block) {
    for (int i = 0; i < block.length; i++) {
      for (int j = 0; j < block[i].length; j++) {
        target[row + i][column + j] += block[i][j];
      }
    }
  }

  /** The square roots of the diagonal. */
  public static double[] standardErrors(double[][] covariance) {
    return Vectors.generate(covariance.length, i -> Math.sqrt(covariance[i][i]));
  }

  public static double[][] copy(double[][] a) {
    double[][] copy = new double[a.length][];
    Arrays.setAll(copy, i -> a[i].clone());
    return copy;
  }

  public static double[][] diagonal(double[] values) {
    double[][] matrix = new double[values.length][values.length];
    for (int i = 0; i < values.length; i++) {
      matrix[i][i] = values[i];
    }
    return matrix;
  }

  /** A⁻¹b for any square matrix; NaN if it is singular. */
  public static double[] solve(double[][] a, double[] b) {
    return solver(a).apply(b);
  }

  /** The same for many right-hand sides. */
  public static UnaryOperator<double[]> solver(double[][] a) {
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(a), Double.MIN_NORMAL).getSolver();
    return b ->
        solver.isNonSingular()
            ? solver.solve(new ArrayRealVector(b)).toArray()
            : Vectors.constant(b.length, Double.NaN);
  }
}
