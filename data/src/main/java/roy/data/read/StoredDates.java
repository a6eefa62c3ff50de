package roy.data.read;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import roy.data.Column;
import roy.data.Dates;
import roy.data.Numbers;

/** Turns the numbers in which a file stores dates and times into those of a column. */
final class StoredDates {
  /** About ten thousand years. */
  private static final double MOST_DAYS = 3e6;

  private static final double MOST_MICROS =
      MOST_DAYS * Dates.SECONDS_PER_DAY * Dates.MICROS_PER_SECOND;

  private StoredDates() {}

  /** Given the way to days since 1970. */
  static Column dates(Column numbers, DoubleUnaryOperator toDays, Remarks remarks) {
    return convert(
        numbers, Column.Type.DATE, value -> Math.floor(toDays.applyAsDouble(value)), remarks);
  }

  /** Given the way to seconds since 1970. */
  static Column timestamps(Column numbers, DoubleUnaryOperator toSeconds, Remarks remarks) {
    return convert(
        numbers,
        Column.Type.TIMESTAMP,
        value -> Math.rint(Dates.MICROS_PER_SECOND * toSeconds.applyAsDouble(value)),
        remarks);
  }

  /** Any column, without the dates and times that no calendar has. */
  static Column finite(Column column, Remarks remarks) {
    boolean dated = column.type() == Column.Type.DATE || column.type() == Column.Type.TIMESTAMP;
    return dated ? convert(column, column.type(), value -> value, remarks) : column;
  }

  private static Column convert(
      Column numbers, Column.Type type, DoubleUnaryOperator scale, Remarks remarks) {
    if (numbers.isText()) {
      return numbers;
    }
    double most = type == Column.Type.DATE ? MOST_DAYS : MOST_MICROS;
    double[] values = Arrays.stream(numbers.numbers()).map(scale).toArray();
    long beyond = Arrays.stream(values).filter(value -> Math.abs(value) > most).count();
    long finite =
        Arrays.stream(values)
            .filter(value -> Math.abs(value) > most && Double.isFinite(value))
            .count();
    if (numbers.type() != type && 2 * finite > numbers.size() - numbers.missingCount()) {
      remarks.warn(
          "Column \""
              + numbers.name()
              + "\" has the format of a "
              + type.label()
              + ", but most of its values cannot be one, so it holds numbers.");
      return numbers;
    }
    if (beyond > 0) {
      remarks.warn(
          "Column \""
              + numbers.name()
              + "\" has "
              + Numbers.count((double) beyond, type.label())
              + " at infinity or beyond the year 10000, taken as missing.");
      Arrays.setAll(values, row -> Math.abs(values[row]) > most ? Double.NaN : values[row]);
    }
    return Column.of(numbers.name(), type, values);
  }
}
