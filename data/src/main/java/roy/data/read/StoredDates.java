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
    long beyond = 0;
    long finite = 0;
    for (Column part : numbers.parts()) {
      for (double stored : part.numbers()) {
        double size = Math.abs(scale.applyAsDouble(stored));
        beyond += size > most ? 1 : 0;
        finite += size > most && Double.isFinite(size) ? 1 : 0;
      }
    }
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
    }
    return numbers.mapParts(
        part ->
            Column.of(
                part.name(),
                type,
                Arrays.stream(part.numbers())
                    .map(scale)
                    .map(value -> Math.abs(value) > most ? Double.NaN : value)
                    .toArray()));
  }
}
