package roy.econometrics.smoothing;

import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Vectors;

/**
 * Local polynomial regression (Fan and Gijbels 1996, section 3.1) of any number of variables on the
 * same points. A target that is itself a point is part of its own window.
 */
public final class LocalPolynomial {
  /**
   * A pivot below this share of the moment it comes from means that too few points are in reach.
   */
  private static final double DEGENERATE = 1e-8;

  /** The points' range may be at most this many bandwidths. */
  private static final double MOST_BANDWIDTHS = 1e4;

  private final KernelSums sums;
  private final double[] weights;
  private final int degree;

  /**
   * By power and target: the row of the inverse moment matrix that gives the wanted coefficient.
   */
  private final double[][] inverseRow;

  private LocalPolynomial(
      Kernel kernel,
      double bandwidth,
      double[] points,
      double[] weights,
      double[] targets,
      int degree,
      int derivative) {
    if (!(bandwidth * MOST_BANDWIDTHS >= Vectors.max(points) - Vectors.min(points)
        && bandwidth > 0)) {
      throw new EstimationException(
          "The bandwidth is less than a ten-thousandth of the range of the data. Raise it.");
    }
    this.sums = kernel.sums(points, targets, bandwidth, 2 * degree);
    this.weights = weights;
    this.degree = degree;
    this.inverseRow = new double[degree + 1][targets.length];
    double[][] moments = sums.of(weights, 2 * degree);
    double least = 1e-12 * Vectors.sum(weights) / weights.length;
    double[][] system = new double[degree + 1][degree + 2];
    for (int t = 0; t < targets.length; t++) {
      for (int i = 0; i <= degree; i++) {
        for (int j = 0; j <= degree; j++) {
          system[i][j] = moments[i + j][t];
        }
        system[i][degree + 1] = i == derivative ? 1 : 0;
      }
      int rank = moments[0][t] > least ? solve(system) : 0;
      boolean defined = derivative == 0 ? rank > 0 : rank > degree;
      for (int i = 0; i <= degree; i++) {
        double entry = i < rank ? system[i][degree + 1] : 0;
        inverseRow[i][t] = defined ? entry / (derivative == 0 ? 1 : bandwidth) : Double.NaN;
      }
    }
  }

  /**
   * Fits the level. Where too few points are in reach, the degree is lowered; with none, it is NaN.
   */
  public static LocalPolynomial level(
      Kernel kernel,
      double bandwidth,
      int degree,
      double[] points,
      double[] weights,
      double[] targets) {
    return new LocalPolynomial(kernel, bandwidth, points, weights, targets, degree, 0);
  }

  /** Fits the first derivative. It is NaN where too few points are in reach. */
  public static LocalPolynomial slope(
      Kernel kernel,
      double bandwidth,
      int degree,
      double[] points,
      double[] weights,
      double[] targets) {
    return new LocalPolynomial(kernel, bandwidth, points, weights, targets, degree, 1);
  }

  /** The fit of a variable at each target. */
  public double[] fit(double[] values) {
    double[][] weighted = sums.of(Vectors.product(values, weights), degree);
    double[] fit = new double[inverseRow[0].length];
    for (int power = 0; power <= degree; power++) {
      for (int t = 0; t < fit.length; t++) {
        fit[t] += inverseRow[power][t] * weighted[power][t];
      }
    }
    return fit;
  }

  /**
   * Solves the largest leading part of an augmented system that is not singular, leaves the
   * solution in the last column, and gives the part's size. It allocates nothing, as it runs for
   * every row.
   */
  private static int solve(double[][] system) {
    int size = system.length;
    for (int k = 0; k < size; k++) {
      double explained = 0;
      for (int i = 0; i < k; i++) {
        explained += system[i][k] * system[i][k] * system[i][i];
      }
      if (!(system[k][k] > DEGENERATE * explained + 1e-14 * system[0][0])) {
        return k;
      }
      for (int j = k + 1; j <= size; j++) {
        system[k][j] /= system[k][k];
      }
      for (int i = 0; i < size; i++) {
        if (i != k) {
          for (int j = k + 1; j <= size; j++) {
            system[i][j] -= system[i][k] * system[k][j];
          }
        }
      }
    }
    return size;
  }
}
