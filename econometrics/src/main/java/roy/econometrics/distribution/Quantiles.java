package roy.econometrics.distribution;

import java.util.Arrays;
import roy.econometrics.linalg.Vectors;

/** Quantiles of a sample. */
public final class Quantiles {
  private Quantiles() {}

  /** Interpolates between order statistics, as R's default does (Hyndman and Fan 1996, type 7). */
  public static double of(double[] values, double probability) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double place = probability * (sorted.length - 1);
    int below = (int) place;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
  }

  /** For each probability, the least value with that share of the weight at or below it. */
  public static double[] weighted(double[] values, double[] weights, double... probabilities) {
    int[] order = Vectors.order(values);
    double[] below = Vectors.cumulative(Vectors.take(weights, order));
    return Vectors.map(
        probabilities,
        p -> {
          double wanted = Math.max(Double.MIN_VALUE, Math.min(1, p) * below[below.length - 1]);
          int place = 0;
          while (below[place] < wanted) {
            place++;
          }
          return values[order[place]];
        });
  }

  /** Each value's group, from 0, when the weight is cut into equal groups by rank. */
  public static int[] groups(double[] values, double[] weights, int count) {
    int[] groups = new int[values.length];
    double total = Vectors.sum(weights);
    double below = 0;
    for (int i : Vectors.order(values)) {
      groups[i] = Math.min(count - 1, (int) (count * (below + weights[i] / 2) / total));
      below += weights[i];
    }
    return groups;
  }
}
