package roy.econometrics.distribution;

import roy.econometrics.linalg.Vectors;

/** Measures of inequality. */
public final class Inequality {
  private Inequality() {}

  /**
   * Half the mean absolute difference over the mean; NaN if a value that has weight is negative.
   */
  public static double gini(double[] values, double[] weights) {
    return gini(values, weights, Vectors.order(values));
  }

  /** The same, given the order of the values. */
  public static double gini(double[] values, double[] weights, int[] order) {
    double held = 0;
    double area = 0;
    for (int i : order) {
      if (values[i] < 0 && weights[i] > 0) {
        return Double.NaN;
      }
      area += weights[i] * (2 * held + weights[i] * values[i]);
      held += weights[i] * values[i];
    }
    return 1 - area / (held * Vectors.sum(weights));
  }
}
