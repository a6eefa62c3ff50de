package roy.econometrics.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * An orthonormal basis Q for the columns of a design X = QR, by Gram-Schmidt applied twice (Giraud,
 * Langou and Rozložník 2005). Estimators work on Q, where scaling and near-collinearity do no harm,
 * and map their results back at the end.
 *
 * <p>A column is dropped when what the earlier ones leave of it is no more than the rounding error
 * of the combination that reproduces it. The rule does not depend on units.
 */
public final class Basis {
  /** Covers values that were written with fifteen digits. */
  private static final double ROUNDING = 32 * Math.ulp(1.0);

  private final Columns q;
  private final List<Step> steps;
  private final int offered;

  /**
   * How one column that was kept relates to the basis.
   *
   * @param source its place among the columns offered
   * @param r its column of R
   * @param inverse its column of R⁻¹
   */
  private record Step(int source, double norm, double[] r, double[] inverse) {}

  private Basis(Columns q, List<Step> steps, int offered) {
    this.q = q;
    this.steps = steps;
    this.offered = offered;
  }

  public static Basis of(Columns x) {
    return new Basis(Columns.none(x.rows()), List.of(), 0).extend(x);
  }

  public Basis extend(Columns more) {
    return extend(more, new double[more.width()]);
  }

  /**
   * The basis with more columns offered after the present ones.
   *
   * @param noise for each, the length of the error that it carries from earlier computation
   */
  public Basis extend(Columns more, double[] noise) {
    Columns basis = q;
    List<Step> all = new ArrayList<>(steps);
    for (int j = 0; j < more.width(); j++) {
      double[] rest = more.get(j).clone();
      double norm = Vectors.norm(rest);
      int k = all.size();
      double[] r = new double[k + 1];
      for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < k; i++) {
          double along = Vectors.dot(basis.get(i), rest);
          Vectors.addTo(rest, -along, basis.get(i));
          r[i] += along;
        }
      }
      double[] combination = combine(all, r, k + 1);
      double size = norm;
      for (int i = 0; i < k; i++) {
        size += Math.abs(combination[i]) * all.get(i).norm();
      }
      r[k] = Vectors.norm(rest);
      if (r[k] > ROUNDING * size + noise[j]) {
        combination[k] = -1;
        all.add(new Step(offered + j, norm, r, Vectors.scaled(combination, -1 / r[k])));
        basis = basis.append(Columns.of(Vectors.scaled(rest, 1 / r[k])));
      }
    }
    return new Basis(basis, all, offered + more.width());
  }

  private static double[] combine(List<Step> steps, double[] coordinates, int length) {
    double[] result = new double[length];
    for (int j = 0; j < steps.size(); j++) {
      for (int i = 0; i <= j; i++) {
        result[i] += steps.get(j).inverse()[i] * coordinates[j];
      }
    }
    return result;
  }

  /** The same coordinates on some of the rows. Their columns are only nearly orthogonal. */
  public Basis take(int[] rows) {
    return new Basis(q.take(rows), steps, offered);
  }

  public Columns columns() {
    return q;
  }

  public int rank() {
    return steps.size();
  }

  /** The places, among all columns offered, of those kept. */
  public int[] kept() {
    return steps.stream().mapToInt(Step::source).toArray();
  }

  public int[] dropped() {
    Set<Integer> kept = IntStream.of(kept()).boxed().collect(Collectors.toSet());
    return IntStream.range(0, offered).filter(j -> !kept.contains(j)).toArray();
  }

  /** The share of a kept column's length that the columns before it do not explain. */
  public double independence(int column) {
    return steps.get(column).r()[column] / steps.get(column).norm();
  }

  /** Coefficients of the kept columns, from coordinates on the basis. */
  public double[] toCoefficients(double[] coordinates) {
    return combine(steps, coordinates, rank());
  }

  public double[] toCoordinates(double[] coefficients) {
    double[] coordinates = new double[rank()];
    for (int j = 0; j < rank(); j++) {
      for (int i = 0; i <= j; i++) {
        coordinates[i] += steps.get(j).r()[i] * coefficients[j];
      }
    }
    return coordinates;
  }

  /** R⁻¹: the matrix of {@link #toCoefficients}. */
  public double[][] transform() {
    return Matrices.transpose(
        steps.stream().map(step -> Arrays.copyOf(step.inverse(), rank())).toArray(double[][]::new));
  }

  /** What the basis leaves unexplained of a vector. */
  public double[] residual(double[] v) {
    double[] rest = Vectors.plus(v, -1, q.times(q.transposeTimes(v)));
    return Vectors.plus(rest, -1, q.times(q.transposeTimes(rest)));
  }
}
