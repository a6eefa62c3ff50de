package roy.econometrics.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.SparseRows;
import roy.econometrics.linalg.Vectors;

/**
 * The rows in the order of the largest set of fixed effects, each with its weight and its effect in
 * every later set. With D for the later sets' dummies, W for the weights, and M for taking out the
 * largest set's means, it multiplies by D'WMD without forming that.
 */
final class RowsByGroup {

  /** The rows of so many stay in the first cache between one loop and the next. */
  private static final int STRETCH_ROWS = 1024;

  private static final int SHARD_ROWS = 1 << 16;
  private static final int MOST_SHARDS = 16;

  /** Where each group's rows begin, and the last one's end. */
  private final int[] starts;

  private final double[] totals;
  private final double[] weights;

  /** By later set and row, the place of the effect among all. */
  private final int[][] effects;

  private final int count;

  RowsByGroup(
      Groups largest, double[] totals, List<Groups> later, int[] offsets, double[] weights) {
    this.totals = totals;
    count = offsets[later.size()];
    starts = new int[totals.length + 1];
    int[] sizes = largest.sizes();
    for (int group = 0; group < sizes.length; group++) {
      starts[group + 1] = starts[group] + sizes[group];
    }
    int[] order = new int[weights.length];
    int[] next = starts.clone();
    for (int row = 0; row < order.length; row++) {
      order[next[largest.codes()[row]]++] = row;
    }
    this.weights =
        Vectors.min(weights) == Vectors.max(weights) ? weights : Vectors.take(weights, order);
    effects = new int[later.size()][order.length];
    for (int s = 0; s < effects.length; s++) {
      int[] codes = later.get(s).codes();
      int[] own = effects[s];
      for (int k = 0; k < order.length; k++) {
        own[k] = offsets[s] + codes[order[k]];
      }
    }
  }

  /**
   * Takes from each effect's weight what the largest set explains, which leaves the diagonal. Gives
   * the number of products that forming all equations would take.
   */
  long reduceToDiagonal(double[] sizes) {
    double[] shared = new double[count];
    long work = 0;
    for (int group = 0; group < totals.length; group++) {
      long links = 0;
      for (int[] own : effects) {
        for (int k = starts[group]; k < starts[group + 1]; k++) {
          shared[own[k]] += weights[k];
        }
        for (int k = starts[group]; k < starts[group + 1]; k++) {
          double weight = shared[own[k]];
          shared[own[k]] = 0;
          sizes[own[k]] -= weight * weight / totals[group];
          links += weight == 0 ? 0 : 1;
        }
      }
      work += links * links;
    }
    return work;
  }

  /** A row for each group, with the weight that it shares with each later effect. */
  SparseRows links() {
    SparseRows.Builder links = new SparseRows.Builder(totals.length, count);
    for (int group = 0; group < totals.length; group++) {
      for (int[] own : effects) {
        for (int k = starts[group]; k < starts[group + 1]; k++) {
          links.add(own[k], weights[k]);
        }
      }
      links.endRow();
    }
    return links.build();
  }

  /** The shards depend on the data alone, so the sums have the same bits on any number of cores. */
  double[] times(double[] x) {
    int shards =
        Math.max(1, Math.min(MOST_SHARDS, weights.length / Math.max(SHARD_ROWS, 8 * count)));
    List<double[]> parts =
        IntStream.range(0, shards)
            .parallel()
            .mapToObj(
                k ->
                    times(
                        x,
                        (int) ((long) totals.length * k / shards),
                        (int) ((long) totals.length * (k + 1) / shards)))
            .toList();
    parts.subList(1, shards).forEach(part -> Vectors.addTo(parts.get(0), 1, part));
    return parts.get(0);
  }

  private double[] times(double[] x, int firstGroup, int endGroup) {
    double[] result = new double[count];
    double[] values = new double[2 * STRETCH_ROWS];
    for (int first = firstGroup, end = first; first < endGroup; first = end) {
      while (end < endGroup && starts[end] - starts[first] < STRETCH_ROWS) {
        end++;
      }
      int from = starts[first];
      int rows = starts[end] - from;
      values = rows > values.length ? new double[rows] : values;
      Arrays.fill(values, 0, rows, 0);
      for (int[] own : effects) {
        gather(x, own, from, values, rows);
      }
      weighDeviations(values, first, end);
      for (int[] own : effects) {
        scatter(values, rows, own, from, result);
      }
    }
    return result;
  }

  private static void gather(double[] x, int[] places, int from, double[] values, int rows) {
    for (int k = 0; k < rows; k++) {
      values[k] += x[places[from + k]];
    }
  }

  private static void scatter(double[] values, int rows, int[] places, int from, double[] sums) {
    for (int k = 0; k < rows; k++) {
      sums[places[from + k]] += values[k];
    }
  }

  private void weighDeviations(double[] values, int first, int end) {
    int from = starts[first];
    for (int group = first; group < end; group++) {
      int last = starts[group + 1];
      double sum = 0;
      for (int k = starts[group]; k < last; k++) {
        sum += weights[k] * values[k - from];
      }
      double mean = sum / totals[group];
      for (int k = starts[group]; k < last; k++) {
        values[k - from] = weights[k] * (values[k - from] - mean);
      }
    }
  }
}
