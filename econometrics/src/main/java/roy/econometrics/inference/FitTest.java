package roy.econometrics.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * Pearson's χ² test of a sample against a much larger one drawn from a model. The degrees of
 * freedom make no allowance for estimated parameters, so the test rejects too seldom.
 */
public record FitTest(double statistic, int df) {
  private static final int MOST_CELLS = 25;
  private static final int PEOPLE_PER_CELL = 20;

  /**
   * Cuts the first variable at the model's quantiles, and each slice of it by the next, so that the
   * model expects as many people in every cell. The statistic is NaN for too small a sample.
   */
  public static FitTest of(Columns actual, Columns simulated) {
    double cells = Math.min(MOST_CELLS, actual.rows() / PEOPLE_PER_CELL);
    int bins = (int) (StrictMath.pow(cells, 1.0 / actual.width()) + 1e-9);
    if (bins < 2 || simulated.rows() < actual.rows()) {
      return new FitTest(Double.NaN, 0);
    }
    List<double[]> counts = new ArrayList<>();
    count(actual, simulated, bins, counts);
    double statistic = 0;
    for (double[] count : counts) {
      double expected = count[1] * actual.rows() / simulated.rows();
      statistic += (count[0] - expected) * (count[0] - expected) / expected;
    }
    return new FitTest(
        statistic / (1 + (double) actual.rows() / simulated.rows()), counts.size() - 1);
  }

  private static void count(Columns actual, Columns simulated, int bins, List<double[]> counts) {
    if (actual.width() == 0) {
      counts.add(new double[] {actual.rows(), simulated.rows()});
      return;
    }
    double[] sorted = Vectors.take(simulated.get(0), Vectors.order(simulated.get(0)));
    for (int bin = 0; bin < bins; bin++) {
      double from = bin == 0 ? Double.NEGATIVE_INFINITY : sorted[bin * sorted.length / bins];
      double to =
          bin == bins - 1 ? Double.POSITIVE_INFINITY : sorted[(bin + 1) * sorted.length / bins];
      UnaryOperator<Columns> slice =
          all ->
              all.range(1, all.width()).take(Vectors.where(all.get(0), v -> v >= from && v < to));
      count(slice.apply(actual), slice.apply(simulated), bins, counts);
    }
  }

  public double pValue() {
    return df == 0 ? Double.NaN : Tails.chiSquared(statistic, df);
  }
}
