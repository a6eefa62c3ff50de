package roy.econometrics.regression;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.SparseRows;
import roy.econometrics.linalg.Vectors;

/**
 * The normal equations of all sets of fixed effects but the largest, with that one solved out. They
 * are far fewer than the rows, so the many steps that few movers need are cheap.
 */
final class LaterEffects {
  private static final double TOLERANCE = 1e-13;
  private static final int MOST_ITERATIONS = 50_000;

  /** The equations are formed if that takes no more than so many products for each row. */
  private static final int MOST_WORK = 60;

  private final UnaryOperator<double[]> times;

  /** One over the diagonal; zero for an effect that the largest set explains. */
  private final double[] scales;

  /** The later sets' effects stand in a row, each set from its offset on. */
  LaterEffects(
      Groups largest, double[] totals, List<Groups> later, int[] offsets, double[] weights) {
    int count = offsets[later.size()];
    SparseRows.Builder links = new SparseRows.Builder(largest.count(), count);
    addRows(links, largest, later, offsets, weights);
    SparseRows across = links.build();
    SparseRows back = across.transposed(count);
    SparseRows.Builder products = new SparseRows.Builder(count, count);
    later.forEach(set -> addRows(products, set, later, offsets, weights));
    SparseRows own = products.build();
    double[] sizes =
        Vectors.concat(later.stream().map(set -> set.sums(weights)).toArray(double[][]::new));
    scales =
        Vectors.generate(
            count,
            e -> {
              double rest = sizes[e];
              for (int k = back.starts()[e]; k < back.starts()[e + 1]; k++) {
                rest -= back.values()[k] * back.values()[k] / totals[back.columns()[k]];
              }
              return rest > 1e-11 * sizes[e] ? 1 / rest : 0;
            });
    long work =
        IntStream.range(0, across.rows())
            .mapToLong(g -> across.starts()[g + 1] - across.starts()[g])
            .map(size -> size * size)
            .sum();
    if (work > (long) MOST_WORK * weights.length) {
      double[] inverses = Vectors.map(totals, total -> 1 / total);
      times =
          x ->
              Vectors.plus(
                  own.times(x), -1, back.times(Vectors.product(across.times(x), inverses)));
      return;
    }
    SparseRows.Builder formed = new SparseRows.Builder(count, count);
    for (int e = 0; e < count; e++) {
      formed.add(own, e, 1);
      for (int k = back.starts()[e]; k < back.starts()[e + 1]; k++) {
        formed.add(across, back.columns()[k], -back.values()[k] / totals[back.columns()[k]]);
      }
      formed.endRow();
    }
    times = formed.build()::times;
  }

  /** A row for each group of one set, with the weight that it shares with each later effect. */
  private static void addRows(
      SparseRows.Builder matrix, Groups set, List<Groups> later, int[] offsets, double[] weights) {
    for (int[] rows : set.members()) {
      for (int s = 0; s < later.size(); s++) {
        int[] codes = later.get(s).codes();
        for (int row : rows) {
          matrix.add(offsets[s] + codes[row], weights[row]);
        }
      }
      matrix.endRow();
    }
  }

  /** By conjugate gradients. {@code squares} is the weighted sum of squares of the variable. */
  double[] solve(double[] sums, double squares) {
    double[] effects = new double[sums.length];
    double[] residual = sums.clone();
    double[] direction = new double[sums.length];
    double previous = Double.POSITIVE_INFINITY;
    double least = Double.POSITIVE_INFINITY;
    double[] best = effects;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      double[] scaled = Vectors.product(residual, scales);
      double size = Vectors.dot(scaled, residual);
      if (size <= TOLERANCE * TOLERANCE * squares) {
        return effects;
      }
      if (size < least) {
        least = size;
        best = effects;
      } else if (least < 1e-22 * squares && !(size < 1e4 * least)) {
        // The equations are singular, and at this level rounding starts to lead away.
        return best;
      }
      direction = Vectors.plus(scaled, size / previous, direction);
      double[] change = times.apply(direction);
      double length = size / Vectors.dot(direction, change);
      effects = Vectors.plus(effects, length, direction);
      Vectors.addTo(residual, -length, change);
      previous = size;
    }
    throw new EstimationException(
        "The fixed effects did not converge in %,d iterations. Their groups are too weakly connected.",
        MOST_ITERATIONS);
  }
}
