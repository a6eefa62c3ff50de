package roy.econometrics.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Solves normal equations in which some columns may depend on earlier ones. Those get zero. */
public final class Semidefinite {
  /** A column is dropped when earlier ones explain all but this share of its square. */
  private static final double DEPENDENT = 1e-10;

  private final double[][] lower;

  public Semidefinite(double[][] gram) {
    lower = new double[gram.length][];
    for (int i = 0; i < gram.length; i++) {
      double[] row = new double[i + 1];
      for (int j = 0; j < i; j++) {
        row[j] = lower[j][j] == 0 ? 0 : (gram[i][j] - Vectors.dot(lower[j], row)) / lower[j][j];
      }
      double rest = gram[i][i] - Vectors.dot(row, row);
      row[i] = rest > DEPENDENT * gram[i][i] ? Math.sqrt(rest) : 0;
      lower[i] = row;
    }
  }

  public boolean keeps(int column) {
    return lower[column][column] > 0;
  }

  public int[] kept() {
    return IntStream.range(0, lower.length).filter(this::keeps).toArray();
  }

  /** A square, lower-triangular L with LL' equal to the matrix. */
  public double[][] root() {
    return Stream.of(lower).map(row -> Arrays.copyOf(row, lower.length)).toArray(double[][]::new);
  }

  public double[] solve(double[] b) {
    double[] x = new double[b.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = keeps(i) ? (b[i] - Vectors.dot(lower[i], x)) / lower[i][i] : 0;
    }
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] = keeps(i) ? x[i] / lower[i][i] : 0;
      for (int k = 0; k < i; k++) {
        x[k] -= lower[i][k] * x[i];
      }
    }
    return x;
  }
}
