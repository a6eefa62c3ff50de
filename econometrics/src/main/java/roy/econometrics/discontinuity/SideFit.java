package roy.econometrics.discontinuity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * A polynomial on one side of the cut-off, weighted by a kernel. Each coefficient is a weighted sum
 * of outcomes.
 */
final class SideFit {
  private static final int NEIGHBOURS = 3;

  private final double bandwidth;
  private final double[] scaled;
  private final Columns powers;
  private final double[] kernel;
  private final double[][] bread;

  /** The rows with a weight. */
  final int count;

  /** {@code weights} are zero on the other side. */
  SideFit(double[] x, double[] weights, double bandwidth, int degree, Window window) {
    scaled = Vectors.scaled(x, 1 / bandwidth);
    this.bandwidth = bandwidth;
    kernel = Vectors.generate(x.length, i -> weights[i] * window.at(Math.abs(x[i]) / bandwidth));
    count = Vectors.where(kernel, weight -> weight > 0).length;
    List<double[]> columns = new ArrayList<>(List.of(Vectors.constant(x.length, 1)));
    IntStream.range(0, degree).forEach(p -> columns.add(Vectors.product(columns.get(p), scaled)));
    powers = Columns.of(x.length, columns);
    bread =
        Cholesky.of(powers.gram(kernel))
            .filter(factor -> count > degree + 1)
            .orElseThrow(
                () ->
                    new EstimationException(
                        "Too few values of the running variable lie within %.3g of the cut-off on one side, for a polynomial of degree %d. Set a wider bandwidth.",
                        bandwidth, degree))
            .inverse();
  }

  /** Those of the outcomes in the coefficient of one power. */
  double[] weights(int power) {
    return Vectors.scaled(
        Vectors.product(powers.times(bread[power]), kernel), StrictMath.pow(bandwidth, -power));
  }

  /**
   * Each row's gap from the mean of its nearest three in the window, with all that tie, scaled to
   * the variance of its own error (Abadie and Imbens 2006).
   */
  double[] gapsFromNeighbours(double[] y) {
    int[] inside = Vectors.where(kernel, weight -> weight > 0);
    double[] at = Vectors.take(scaled, inside);
    double[] values = Arrays.stream(at).distinct().sorted().toArray();
    Groups ties =
        new Groups(
            Arrays.stream(at).mapToInt(value -> Arrays.binarySearch(values, value)).toArray(),
            values.length);
    double[] counts = ties.sums(Vectors.constant(inside.length, 1));
    double[] sums = ties.sums(Vectors.take(y, inside));
    double[] gaps = new double[y.length];
    for (int k = 0; k < inside.length; k++) {
      int own = ties.codes()[k];
      int low = own;
      int high = own;
      double others = counts[own] - 1;
      double sum = sums[own] - y[inside[k]];
      while (others < Math.min(NEIGHBOURS, inside.length - 1)) {
        double down = low > 0 ? values[own] - values[low - 1] : Double.POSITIVE_INFINITY;
        double up =
            high + 1 < values.length ? values[high + 1] - values[own] : Double.POSITIVE_INFINITY;
        if (down <= up * (1 + 1e-9)) {
          others += counts[--low];
          sum += sums[low];
        }
        if (up <= down * (1 + 1e-9)) {
          others += counts[++high];
          sum += sums[high];
        }
      }
      gaps[inside[k]] = Math.sqrt(others / (others + 1)) * (y[inside[k]] - sum / others);
    }
    return gaps;
  }

  /** With {@code corrected}, they are scaled up for the coefficients that were fitted. */
  double[] residuals(double[] y, boolean corrected) {
    return Vectors.scaled(
        Vectors.plus(
            y,
            -1,
            powers.times(Matrices.times(bread, powers.transposeTimes(Vectors.product(kernel, y))))),
        corrected ? Math.sqrt((double) count / (count - powers.width())) : 1);
  }

  /** What the polynomial leaves of a variable, times the root of each row's weight. */
  double[] weightedResiduals(double[] values) {
    return Vectors.product(residuals(values, false), Vectors.map(kernel, Math::sqrt));
  }

  double[] weighted(double[] values) {
    return Vectors.product(values, Vectors.map(kernel, Math::sqrt));
  }
}
