package roy.econometrics.regression;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.SparseFactor;
import roy.econometrics.linalg.SparseRows;
import roy.econometrics.linalg.Vectors;

/**
 * The normal equations of all sets of fixed effects but the largest, with that one solved out. Once
 * formed they are far fewer than the rows, so the many steps that few movers need are cheap. With
 * many rows and many movers, forming them would cost more than all the steps.
 */
final class LaterEffects {
  private static final double TOLERANCE = 1e-13;
  private static final int MOST_ITERATIONS = 50_000;

  /**
   * So many steps mean long chains of groups with few movers between them, whose equations factor
   * cheaply.
   */
  private static final int STALLED = 5_000;

  private static final long MOST_FACTOR_WORK = 30_000_000;

  /** The equations are formed if that takes no more than so many products for each row. */
  private static final int MOST_WORK = 60;

  /** With fewer rows they are formed at once. */
  private static final int MANY_ROWS = 200_000;

  /**
   * A solution that shrinks its error by this factor a step ends in a hundred, which is about what
   * forming costs.
   */
  private static final double PACE = 0.55;

  private final RowsByGroup rows;

  /** Null if forming them would take too long. */
  private final @Nullable Supplier<SparseRows> forming;

  private @Nullable SparseRows formed;

  private final boolean formedAtOnce;

  /** One over the diagonal; zero for an effect that the largest set explains. */
  private final double[] scales;

  /**
   * The later sets' effects stand in a row, each set from its offset on, and {@code sizes} has
   * their weights.
   */
  LaterEffects(
      Groups largest,
      double[] totals,
      List<Groups> later,
      int[] offsets,
      double[] weights,
      double[] sizes) {
    rows = new RowsByGroup(largest, totals, later, offsets, weights);
    double[] diagonal = sizes.clone();
    long work = rows.reduceToDiagonal(diagonal);
    scales =
        Vectors.generate(sizes.length, e -> diagonal[e] > 1e-11 * sizes[e] ? 1 / diagonal[e] : 0);
    formedAtOnce = weights.length < MANY_ROWS;
    forming =
        work > (long) MOST_WORK * weights.length
            ? null
            : () -> form(rows.links(), totals, later, offsets, weights);
  }

  private synchronized SparseRows formed(Supplier<SparseRows> form) {
    if (formed == null) {
      formed = form.get();
    }
    return formed;
  }

  private static SparseRows form(
      SparseRows across, double[] totals, List<Groups> later, int[] offsets, double[] weights) {
    int count = offsets[later.size()];
    SparseRows back = across.transposed(count);
    SparseRows.Builder products = new SparseRows.Builder(count, count);
    later.forEach(set -> addRows(products, set, later, offsets, weights));
    SparseRows own = products.build();
    SparseRows.Builder equations = new SparseRows.Builder(count, count);
    for (int e = 0; e < count; e++) {
      equations.add(own, e, 1);
      for (int k = back.starts()[e]; k < back.starts()[e + 1]; k++) {
        equations.add(across, back.columns()[k], -back.values()[k] / totals[back.columns()[k]]);
      }
      equations.endRow();
    }
    return equations.build();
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
    boolean slow = formedAtOnce;
    double onPace = squares;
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
      if (iteration == STALLED && forming != null) {
        Optional<double[]> rest = solveByFactors(formed(forming), residual, squares);
        if (rest.isPresent()) {
          return Vectors.plus(effects, 1, rest.get());
        }
      }
      direction = Vectors.plus(scaled, size / previous, direction);
      // With few movers the error stops falling steadily within a few steps.
      slow |= iteration > 0 && size > Math.min(onPace, previous);
      onPace *= PACE;
      double[] change =
          slow && forming != null ? formed(forming).times(direction) : rows.times(direction);
      double length = size / Vectors.dot(direction, change);
      effects = Vectors.plus(effects, length, direction);
      Vectors.addTo(residual, -length, change);
      previous = size;
    }
    throw new EstimationException(
        "The fixed effects did not converge in %,d iterations. Their groups are too weakly connected. Merge small groups, or trim extreme weights.",
        MOST_ITERATIONS);
  }

  /**
   * Conjugate gradients with the equations' own factors as the preconditioner, so that {@code size}
   * is nearly the squared error of the fit. Empty if they are too dense.
   */
  private Optional<double[]> solveByFactors(SparseRows equations, double[] sums, double squares) {
    Optional<SparseFactor> factors =
        SparseFactor.of(equations, e -> scales[e] > 0, MOST_FACTOR_WORK);
    double[] effects = new double[sums.length];
    double[] residual = sums.clone();
    double[] direction = new double[sums.length];
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < 200 && factors.isPresent(); iteration++) {
      double[] scaled = factors.get().solve(residual);
      double size = Vectors.dot(scaled, residual);
      if (size <= 1e-19 * squares) {
        return Optional.of(effects);
      }
      direction = Vectors.plus(scaled, size / previous, direction);
      double[] change = equations.times(direction);
      double length = size / Vectors.dot(direction, change);
      Vectors.addTo(effects, length, direction);
      Vectors.addTo(residual, -length, change);
      previous = size;
    }
    return Optional.empty();
  }
}
