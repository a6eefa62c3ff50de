package roy.pipelines.lock;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Sha256;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;

/**
 * A result as a lock file holds it. The hash decides whether it is identical, and the rest whether
 * it is close.
 *
 * @param shape a hash of all but the numbers: names, texts, and which cells are missing; empty if
 *     only the hash is kept
 * @param summaries for each column of numbers, the root mean square, and a mean with weights that
 *     vary by row
 * @param estimates for a table of estimates, each value and its standard error, apart from those of
 *     curves and of single units
 */
record LockedTable(String hash, String shape, double[] summaries, double[] estimates) {
  /**
   * A number without a standard error, such as a solver's residual, is measured against at least
   * this.
   */
  private static final double SMALLEST_SCALE = 1e-4;

  private static final int ROUNDED_DIGITS = 4;

  /** The largest relative difference, and where it is. */
  record Gap(double size, String where) {
    Gap max(Gap other) {
      return other.size > size ? other : this;
    }
  }

  static LockedTable hashOnly(String hash) {
    return new LockedTable(hash, "", new double[0], new double[0]);
  }

  /** For restricted data: the hash, and those estimates that may be shown, to few digits. */
  static LockedTable rounded(String hash, Table shown) {
    return new LockedTable(
        hash,
        "",
        new double[0],
        IntStream.of(headlines(shown))
            .mapToDouble(
                row ->
                    Double.parseDouble(
                        Numbers.significant(
                            finite(shown.numbers("estimate")[row]), ROUNDED_DIGITS)))
            .toArray());
  }

  boolean isRounded() {
    return shape.isEmpty() && estimates.length > 0;
  }

  /** How far another rounded table is from this one. */
  Gap roundedGap(LockedTable other) {
    if (other.estimates.length != estimates.length) {
      return new Gap(Double.POSITIVE_INFINITY, "its rows differ");
    }
    return IntStream.range(0, estimates.length)
        .mapToObj(
            k ->
                new Gap(
                    Math.abs(other.estimates[k] - estimates[k])
                        / Math.max(Math.abs(estimates[k]), SMALLEST_SCALE),
                    "an estimate is "
                        + Numbers.exact(other.estimates[k])
                        + ", not "
                        + Numbers.exact(estimates[k])))
        .reduce(
            new Gap(
                0, "its estimates agree in the " + ROUNDED_DIGITS + " digits that the lock has"),
            Gap::max);
  }

  static LockedTable of(Table table) {
    Sha256 shape = new Sha256().add(table.rows());
    table
        .columns()
        .forEach(
            column -> {
              shape.add(column.name());
              if (isNumeric(column)) {
                shape.add(
                    Vectors.map(column.numbers(), value -> Double.isFinite(value) ? 0 : value));
              } else {
                shape.add(column.hash());
              }
            });
    return new LockedTable(
        table.digest().hash(),
        shape.hex().substring(0, 16),
        numeric(table).stream().flatMapToDouble(column -> summary(column.numbers())).toArray(),
        IntStream.of(headlines(table))
            .boxed()
            .flatMapToDouble(
                row ->
                    DoubleStream.of(
                        table.numbers("estimate")[row], table.numbers("std_error")[row]))
            .map(LockedTable::finite)
            .toArray());
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : 0;
  }

  private static boolean isNumeric(Column column) {
    return column.type() == Column.Type.NUMBER;
  }

  private static List<Column> numeric(Table table) {
    return table.columns().stream().filter(LockedTable::isNumeric).toList();
  }

  private static DoubleStream summary(double[] column) {
    double[] values = Vectors.map(column, LockedTable::finite);
    double[] weights = Vectors.generate(values.length, row -> 1 + row * 40503L % 65537 / 65537.0);
    int rows = Math.max(1, values.length);
    return DoubleStream.of(
        Vectors.norm(values) / Math.sqrt(rows), Vectors.dot(values, weights) / rows);
  }

  private static int[] headlines(Table table) {
    return IntStream.range(0, Estimates.isTable(table) ? table.rows() : 0)
        .filter(
            row ->
                !Estimates.isByUnit(table.text("group", row))
                    && !table.text("term", row).matches("-?[0-9.]+(e-?[0-9]+)?")
                    && !Estimates.isCurvePoint(table.text("term", row)))
        .toArray();
  }

  /** How far a table with another hash is from this one. */
  Gap gap(Table table) {
    LockedTable other = of(table);
    if (!other.shape.equals(shape)
        || other.summaries.length != summaries.length
        || other.estimates.length != estimates.length) {
      return new Gap(
          Double.POSITIVE_INFINITY,
          shape.isEmpty()
              ? "its hash differs"
              : "its rows, columns, texts or missing values differ");
    }
    Gap largest = new Gap(0, "only its last digits differ");
    int[] rows = headlines(table);
    for (int k = 0; k < estimates.length; k++) {
      double error = estimates[k | 1];
      double scale = Math.max(Math.abs(estimates[k]), error > 0 ? error : SMALLEST_SCALE);
      largest =
          largest.max(
              new Gap(
                  Math.abs(other.estimates[k] - estimates[k]) / scale,
                  (k % 2 == 1 ? "the error of " : "")
                      + table.text("group", rows[k / 2])
                      + " "
                      + table.text("term", rows[k / 2])
                      + " is "
                      + Numbers.significant(other.estimates[k], 10)
                      + ", not "
                      + Numbers.significant(estimates[k], 10)));
    }
    Gap ofEstimates = largest;
    List<Column> columns = numeric(table);
    for (int k = 0; k < summaries.length; k++) {
      largest =
          largest.max(
              new Gap(
                  Math.abs(other.summaries[k] - summaries[k])
                      / Math.max(summaries[k & ~1], Double.MIN_NORMAL),
                  "its column " + columns.get(k / 2).name() + " differs"));
    }
    return new Gap(
        largest.size(), (ofEstimates.size() > largest.size() / 10 ? ofEstimates : largest).where());
  }
}
