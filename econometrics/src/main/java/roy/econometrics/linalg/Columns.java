package roy.econometrics.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A tall matrix held as its columns, which are shared and never written to. It may have none. */
public final class Columns {
  private final int rows;
  private final double[][] columns;

  private Columns(int rows, double[][] columns) {
    for (double[] column : columns) {
      if (column.length != rows) {
        throw new IllegalArgumentException("a column has " + column.length + " rows, not " + rows);
      }
    }
    this.rows = rows;
    this.columns = columns;
  }

  public static Columns of(int rows, List<double[]> columns) {
    return new Columns(rows, columns.toArray(double[][]::new));
  }

  /** At least one column. */
  public static Columns of(double[]... columns) {
    return new Columns(columns[0].length, columns.clone());
  }

  public static Columns none(int rows) {
    return new Columns(rows, new double[0][]);
  }

  public int rows() {
    return rows;
  }

  public int width() {
    return columns.length;
  }

  public double[] get(int column) {
    return columns[column];
  }

  public List<double[]> list() {
    return List.of(columns);
  }

  public Columns append(Columns more) {
    return of(rows, Stream.concat(Stream.of(columns), Stream.of(more.columns)).toList());
  }

  public Columns select(int... which) {
    return of(rows, IntStream.of(which).mapToObj(this::get).toList());
  }

  public Columns range(int from, int to) {
    return new Columns(rows, Arrays.copyOfRange(columns, from, to));
  }

  public Columns take(int[] which) {
    return of(which.length, Stream.of(columns).map(column -> Vectors.take(column, which)).toList());
  }

  public Columns map(UnaryOperator<double[]> f) {
    return of(rows, Stream.of(columns).map(f).toList());
  }

  /** Each row multiplied by its factor. */
  public Columns scaleRows(double[] factors) {
    return map(column -> Vectors.product(column, factors));
  }

  /** Xb. */
  public double[] times(double[] coefficients) {
    double[] result = new double[rows];
    Vectors.combine(result, coefficients, columns);
    return result;
  }

  /** X'v. */
  public double[] transposeTimes(double[] v) {
    return CrossProducts.dots(columns, v);
  }

  public double[] means(double[] weights) {
    return Vectors.scaled(transposeTimes(weights), 1 / Vectors.sum(weights));
  }

  /** X'X. */
  public double[][] gram() {
    return gram(Vectors.constant(rows, 1));
  }

  /** X'WX. */
  public double[][] gram(double[] weights) {
    return CrossProducts.of(columns, weights, columns, true);
  }

  /** X'WZ. */
  public double[][] cross(double[] weights, Columns other) {
    return CrossProducts.of(columns, weights, other.columns, false);
  }

  public static Columns ofRows(List<double[]> rows, int width) {
    double[][] columns = new double[width][rows.size()];
    for (int row = 0; row < rows.size(); row++) {
      double[] values = rows.get(row);
      for (int j = 0; j < width; j++) {
        columns[j][row] = values[j];
      }
    }
    return new Columns(rows.size(), columns);
  }
}
