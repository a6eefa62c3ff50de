package roy.econometrics.linalg;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The factors LDL' of a sparse symmetric matrix with no negative eigenvalue. Each step eliminates a
 * row with the fewest entries (Tinney and Walker 1967), so a matrix whose graph is nearly a tree
 * stays sparse. The diagonal is raised a little, which lets the matrix be singular, and makes
 * solutions only close.
 */
public final class SparseFactor {

  private static final double RAISED = 1e-10;

  /** A row as it was when it was eliminated, over its pivot. */
  private record Step(int row, double pivot, int[] columns, double[] multipliers) {}

  private final List<Step> steps;

  private SparseFactor(List<Step> steps) {
    this.steps = steps;
  }

  /** Of the rows and columns that are kept. Empty if that takes more than so many products. */
  public static Optional<SparseFactor> of(SparseRows matrix, IntPredicate kept, long mostWork) {
    if (matrix.size() > mostWork) {
      return Optional.empty();
    }
    double[] diagonal = new double[matrix.rows()];
    List<Map<Integer, Double>> entries =
        Stream.<Map<Integer, Double>>generate(TreeMap::new).limit(matrix.rows()).toList();
    for (int row = 0; row < matrix.rows(); row++) {
      for (int k = matrix.starts()[row]; k < matrix.starts()[row + 1] && kept.test(row); k++) {
        int column = matrix.columns()[k];
        if (column == row) {
          diagonal[row] = matrix.values()[k];
        } else if (column < row && kept.test(column)) {
          entries.get(row).put(column, matrix.values()[k]);
          entries.get(column).put(row, matrix.values()[k]);
        }
      }
    }
    double[] pivots = Vectors.scaled(diagonal, 1 + RAISED);
    TreeSet<Integer> waiting =
        new TreeSet<>(
            Comparator.<Integer>comparingInt(row -> entries.get(row).size())
                .thenComparingInt(row -> row));
    IntStream.range(0, matrix.rows()).filter(kept).forEach(waiting::add);
    List<Step> steps = new ArrayList<>();
    long work = 0;
    while (!waiting.isEmpty()) {
      int row = Objects.requireNonNull(waiting.pollFirst());
      double pivot = Math.max(pivots[row], RAISED * diagonal[row]);
      int[] columns = entries.get(row).keySet().stream().mapToInt(column -> column).toArray();
      double[] values = entries.get(row).values().stream().mapToDouble(value -> value).toArray();
      entries.get(row).clear();
      work += (long) columns.length * columns.length;
      if (work > mostWork) {
        return Optional.empty();
      }
      for (int i = 0; i < columns.length; i++) {
        waiting.remove(columns[i]);
        Map<Integer, Double> other = entries.get(columns[i]);
        other.remove(row);
        pivots[columns[i]] -= values[i] * values[i] / pivot;
        for (int j = 0; j < columns.length; j++) {
          if (j != i) {
            other.merge(columns[j], -values[i] * values[j] / pivot, Double::sum);
          }
        }
        waiting.add(columns[i]);
      }
      steps.add(new Step(row, pivot, columns, Vectors.scaled(values, 1 / pivot)));
    }
    return Optional.of(new SparseFactor(steps));
  }

  /** It is zero in the rows that are not kept. */
  public double[] solve(double[] b) {
    double[] rest = b.clone();
    for (Step step : steps) {
      for (int k = 0; k < step.columns().length; k++) {
        rest[step.columns()[k]] -= step.multipliers()[k] * rest[step.row()];
      }
    }
    double[] x = new double[b.length];
    for (int s = steps.size() - 1; s >= 0; s--) {
      Step step = steps.get(s);
      x[step.row()] =
          rest[step.row()] / step.pivot()
              - Vectors.dot(step.multipliers(), Vectors.take(x, step.columns()));
    }
    return x;
  }
}
