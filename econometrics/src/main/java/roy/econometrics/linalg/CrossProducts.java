package roy.econometrics.linalg;

import java.util.Arrays;

/** The kernel behind A'WB. It takes the rows in stretches that fit the cache. */
final class CrossProducts {
  private static final int STRETCH = 512;
  private static final int ROWS = 64;

  /** Narrower rows are too short for vector loops to pay. */
  private static final int WIDE = 24;

  private CrossProducts() {}

  static double[][] of(double[][] a, double[] weights, double[][] b, boolean symmetric) {
    return b.length >= WIDE ? byRows(a, weights, b, symmetric) : byTiles(a, weights, b, symmetric);
  }

  /**
   * Adds multiples of B's rows to each row of the result, in loops that the compiler vectorises.
   */
  private static double[][] byRows(
      double[][] a, double[] weights, double[][] b, boolean symmetric) {
    double[][] result = new double[a.length][b.length];
    double[][] rows = new double[ROWS][b.length];
    double[] factors = new double[ROWS];
    double[] sums = new double[b.length];
    for (int from = 0; from < weights.length; from += ROWS) {
      int count = Math.min(ROWS, weights.length - from);
      transpose(b, from, count, rows);
      double[][] filled = count == ROWS ? rows : Arrays.copyOf(rows, count);
      for (int j = 0; j < a.length; j++) {
        weigh(a[j], weights, from, count, factors);
        Vectors.combine(sums, factors, filled, symmetric ? j + 1 : b.length);
        Vectors.addTo(result[j], 1, sums);
      }
    }
    for (int j = 0; j < a.length && symmetric; j++) {
      for (int k = 0; k < j; k++) {
        result[k][j] = result[j][k];
      }
    }
    return result;
  }

  private static void transpose(double[][] columns, int from, int count, double[][] rows) {
    for (int k = 0; k < columns.length; k++) {
      double[] column = columns[k];
      for (int i = 0; i < count; i++) {
        rows[i][k] = column[from + i];
      }
    }
  }

  /** Takes two by four results at a time, so that each value loaded serves several sums. */
  private static double[][] byTiles(
      double[][] a, double[] weights, double[][] b, boolean symmetric) {
    double[][] padded = new double[a.length + 1][b.length + 3];
    double[] first = new double[STRETCH];
    double[] second = new double[STRETCH];
    for (int from = 0; from < weights.length; from += STRETCH) {
      int count = Math.min(STRETCH, weights.length - from);
      for (int j = 0; j < a.length; j += 2) {
        weigh(a[j], weights, from, count, first);
        weigh(a[Math.min(j + 1, a.length - 1)], weights, from, count, second);
        for (int k = symmetric ? j : 0; k < b.length; k += 4) {
          tile(first, second, b, k, from, count, padded[j], padded[j + 1]);
        }
      }
    }
    double[][] result = new double[a.length][b.length];
    for (int j = 0; j < a.length; j++) {
      for (int k = 0; k < b.length; k++) {
        result[j][k] = symmetric && k < j ? padded[k][j] : padded[j][k];
      }
    }
    return result;
  }

  private static void weigh(double[] column, double[] weights, int from, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = column[from + i] * weights[from + i];
    }
  }

  private static void tile(
      double[] u,
      double[] v,
      double[][] b,
      int k,
      int from,
      int count,
      double[] uSums,
      double[] vSums) {
    int last = b.length - 1;
    double[] b0 = b[k];
    double[] b1 = b[Math.min(k + 1, last)];
    double[] b2 = b[Math.min(k + 2, last)];
    double[] b3 = b[Math.min(k + 3, last)];
    double u0 = 0;
    double u1 = 0;
    double u2 = 0;
    double u3 = 0;
    double v0 = 0;
    double v1 = 0;
    double v2 = 0;
    double v3 = 0;
    for (int i = 0; i < count; i++) {
      int row = from + i;
      u0 += u[i] * b0[row];
      v0 += v[i] * b0[row];
      u1 += u[i] * b1[row];
      v1 += v[i] * b1[row];
      u2 += u[i] * b2[row];
      v2 += v[i] * b2[row];
      u3 += u[i] * b3[row];
      v3 += v[i] * b3[row];
    }
    uSums[k] += u0;
    uSums[k + 1] += u1;
    uSums[k + 2] += u2;
    uSums[k + 3] += u3;
    vSums[k] += v0;
    vSums[k + 1] += v1;
    vSums[k + 2] += v2;
    vSums[k + 3] += v3;
  }

  /**
   * The bits of {@link Vectors#dot} for each column. Long columns are read two at a time, since
   * memory is then what limits it.
   */
  static double[] dots(double[][] columns, double[] v) {
    double[] dots = new double[columns.length];
    for (int j = 0; j + 1 < columns.length; j += 2) {
      twoDots(columns[j], columns[j + 1], v, dots, j);
    }
    if (columns.length % 2 == 1) {
      dots[columns.length - 1] = Vectors.dot(columns[columns.length - 1], v);
    }
    return dots;
  }

  private static void twoDots(double[] a, double[] b, double[] v, double[] into, int place) {
    double a0 = 0;
    double a1 = 0;
    double a2 = 0;
    double a3 = 0;
    double b0 = 0;
    double b1 = 0;
    double b2 = 0;
    double b3 = 0;
    int whole = a.length & ~3;
    for (int i = 0; i < whole; i += 4) {
      a0 += a[i] * v[i];
      b0 += b[i] * v[i];
      a1 += a[i + 1] * v[i + 1];
      b1 += b[i + 1] * v[i + 1];
      a2 += a[i + 2] * v[i + 2];
      b2 += b[i + 2] * v[i + 2];
      a3 += a[i + 3] * v[i + 3];
      b3 += b[i + 3] * v[i + 3];
    }
    for (int i = whole; i < a.length; i++) {
      a0 += a[i] * v[i];
      b0 += b[i] * v[i];
    }
    into[place] = (a0 + a1) + (a2 + a3);
    into[place + 1] = (b0 + b1) + (b2 + b3);
  }
}
