package roy.econometrics.linalg;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Orthonormal coordinates for the columns of a design. If they are far from collinear, one pass
 * over the rows gives a Cholesky factor, and the orthonormal columns are never formed. Any other
 * design gets a {@link Basis}.
 */
public final class Span {
  /** The normal equations lose about as many digits as this inflation of a variance has. */
  private static final double MOST_INFLATION = 1e5;

  private final Columns x;

  /**
   * From coordinates to the weights of {@link #x}, and to coefficients of the kept columns. Both
   * are upper triangular.
   */
  private final double[][] toWeights;

  private final double[][] toCoefficients;
  private final int[] kept;
  private final double[] independence;

  private Span(
      Columns x,
      double[][] toWeights,
      double[][] toCoefficients,
      int[] kept,
      double[] independence) {
    this.x = x;
    this.toWeights = toWeights;
    this.toCoefficients = toCoefficients;
    this.kept = kept;
    this.independence = independence;
  }

  /** {@code noise} is as in {@link Basis#extend}. */
  public static Span of(Columns x, double[] noise) {
    double[][] gram = x.gram();
    Semidefinite factor = new Semidefinite(gram);
    double[][] lower = factor.root();
    double[][] inverse =
        Matrices.transpose(
            Stream.of(Matrices.transpose(lower)).map(factor::solve).toArray(double[][]::new));
    if (IntStream.range(0, gram.length)
        .allMatch(
            j ->
                lower[j][j] > 1e3 * noise[j]
                    && gram[j][j] * Vectors.dot(inverse[j], inverse[j]) < MOST_INFLATION)) {
      for (int j = 0; j < inverse.length; j++) {
        Arrays.fill(inverse[j], 0, j, 0);
      }
      return new Span(
          x,
          inverse,
          inverse,
          IntStream.range(0, gram.length).toArray(),
          Vectors.generate(gram.length, j -> lower[j][j] / Math.sqrt(gram[j][j])));
    }
    Basis basis = Basis.of(Columns.none(x.rows())).extend(x, noise);
    return new Span(
        basis.columns(),
        Matrices.identity(basis.rank()),
        basis.transform(),
        basis.kept(),
        Vectors.generate(basis.rank(), basis::independence));
  }

  /** The span of the kept columns among the first so many that were offered. */
  public Span first(int offered) {
    int[] own = IntStream.range(0, kept.length).filter(j -> kept[j] < offered).toArray();
    return new Span(
        x.range(0, own.length),
        Matrices.select(toWeights, own),
        Matrices.select(toCoefficients, own),
        Arrays.copyOf(kept, own.length),
        Arrays.copyOf(independence, own.length));
  }

  public int rank() {
    return kept.length;
  }

  public int[] kept() {
    return kept;
  }

  /** By kept column, the share of its length that earlier ones do not explain. */
  public double[] independence() {
    return independence;
  }

  /** From coordinates to coefficients. */
  public double[][] transform() {
    return toCoefficients;
  }

  public double[] coordinates(double[] v) {
    return Matrices.times(Matrices.transpose(toWeights), x.transposeTimes(v));
  }

  public double[] vector(double[] coordinates) {
    return x.times(Matrices.times(toWeights, coordinates));
  }

  public double[] residual(double[] v) {
    return rank() == 0 ? v : Vectors.plus(v, -1, vector(coordinates(v)));
  }

  /** A quadratic form of the orthonormal columns, such as a sandwich's filling. */
  public double[][] form(Function<Columns, double[][]> ofColumns) {
    return Matrices.sandwich(Matrices.transpose(toWeights), ofColumns.apply(x));
  }

  public Columns columns() {
    return Columns.of(x.rows(), Stream.of(Matrices.identity(rank())).map(this::vector).toList());
  }
}
