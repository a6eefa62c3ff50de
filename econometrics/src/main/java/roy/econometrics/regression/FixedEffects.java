package roy.econometrics.regression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/** Removes any number of sets of group effects from a variable, without forming their dummies. */
public final class FixedEffects {
  private static final double TOLERANCE = 1e-13;
  private static final int MOST_ITERATIONS = 20_000;

  private final List<Groups> sets;
  private final double[] weights;
  private final List<double[]> totals;

  FixedEffects(List<Groups> sets, double[] weights) {
    this.sets = sets;
    this.weights = weights;
    this.totals = sets.stream().map(set -> set.sums(weights)).toList();
  }

  /**
   * The rows that are left when those alone in a group are removed, again and again. Such a row is
   * fitted exactly, and only makes standard errors look smaller (Correia 2015).
   */
  public static int[] withoutSingletons(List<Groups> sets, int rows) {
    double[] present = Vectors.constant(rows, 1);
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Groups set : sets) {
        double[] sizes = set.sums(present);
        for (int row = 0; row < rows; row++) {
          if (present[row] == 1 && sizes[set.codes()[row]] == 1) {
            present[row] = 0;
            changed = true;
          }
        }
      }
    }
    return Vectors.where(present, p -> p == 1);
  }

  /**
   * The number of free effects. It is exact for one or two sets. A further set loses the most
   * redundancies that it has with any single earlier one, which can overstate the number.
   */
  static int parameters(List<Groups> sets) {
    int count = 0;
    for (int j = 0; j < sets.size(); j++) {
      Groups set = sets.get(j);
      count +=
          set.count()
              - sets.subList(0, j).stream()
                  .mapToInt(earlier -> components(earlier, set))
                  .max()
                  .orElse(0);
    }
    return count;
  }

  private static int components(Groups a, Groups b) {
    int[] parent = IntStream.range(0, a.count() + b.count()).toArray();
    int components = parent.length;
    for (int row = 0; row < a.codes().length; row++) {
      int first = root(parent, a.codes()[row]);
      int second = root(parent, a.count() + b.codes()[row]);
      if (first != second) {
        parent[first] = second;
        components--;
      }
    }
    return components;
  }

  private static int root(int[] parent, int start) {
    int node = start;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  /** Each row's leverage from the effects alone. */
  double[] leverage() {
    if (sets.size() > 1) {
      throw new EstimationException(
          "HC2 and HC3 allow one set of fixed effects. Write the others as factor(...).");
    }
    return Vectors.generate(
        weights.length,
        i -> sets.isEmpty() ? 0 : weights[i] / totals.get(0)[sets.get(0).codes()[i]]);
  }

  /** The weighted least-squares residual, by conjugate gradients scaled by the groups' sizes. */
  double[] remove(double[] variable) {
    if (sets.isEmpty()) {
      return variable;
    }
    double[] residual = variable.clone();
    double[] means = new double[variable.length];
    sumOfMeans(residual, sets.subList(0, 1), means);
    Vectors.addTo(residual, -1, means);
    double goal = TOLERANCE * TOLERANCE * Vectors.dot(Vectors.product(residual, weights), residual);
    double[] direction = new double[variable.length];
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double explained = sumOfMeans(residual, sets, means);
      if (explained <= goal) {
        return residual;
      }
      direction = Vectors.plus(means, explained / previous, direction);
      Vectors.addTo(
          residual,
          -explained / Vectors.dot(Vectors.product(direction, weights), direction),
          direction);
      previous = explained;
    }
    throw new EstimationException(
        "The fixed effects did not converge in %,d iterations. Their groups are too weakly connected.",
        MOST_ITERATIONS);
  }

  /** Writes each row's group means, summed over the sets, and gives their sum of squares. */
  private double sumOfMeans(double[] values, List<Groups> chosen, double[] result) {
    Arrays.fill(result, 0);
    double[] weighted = Vectors.product(values, weights);
    double squares = 0;
    for (int j = 0; j < chosen.size(); j++) {
      int[] codes = chosen.get(j).codes();
      double[] means = chosen.get(j).sums(weighted);
      for (int group = 0; group < means.length; group++) {
        squares += means[group] * means[group] / totals.get(j)[group];
        means[group] /= totals.get(j)[group];
      }
      for (int row = 0; row < result.length; row++) {
        result[row] += means[codes[row]];
      }
    }
    return squares;
  }
}
