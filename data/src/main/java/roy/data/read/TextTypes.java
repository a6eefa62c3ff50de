package roy.data.read;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.Dates;

/** Recognises text columns that hold nothing but truth values, ISO dates or ISO times. */
final class TextTypes {
  private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
  private static final Pattern TIMESTAMP =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d([T ]\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,9})?)?Z?)?");

  private TextTypes() {}

  static Column narrow(Column column) {
    return convert(column, Column.Type.BOOLEAN, TextTypes::truth)
        .or(() -> convert(column, Column.Type.DATE, TextTypes::date))
        .or(() -> convert(column, Column.Type.TIMESTAMP, TextTypes::timestamp))
        .orElse(column);
  }

  /** In a column of text that starts with a date, the first cell that is none. */
  static Optional<String> firstAmongDates(Column column) {
    boolean dated = false;
    for (Column part : column.parts()) {
      for (int row = 0; row < part.size(); row++) {
        if (!part.isMissing(row)) {
          if (convert(part.take(new int[] {row}), Column.Type.TIMESTAMP, TextTypes::timestamp)
              .isEmpty()) {
            return dated ? Optional.of(part.text(row)) : Optional.empty();
          }
          dated = true;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Column> convert(
      Column column, Column.Type type, ToDoubleFunction<String> parse) {
    ColumnBuilder values = new ColumnBuilder(column.name(), type);
    for (Column part : column.parts()) {
      for (int row = 0; row < part.size(); row++) {
        double value;
        try {
          value = part.isMissing(row) ? Double.NaN : parse.applyAsDouble(part.text(row));
        } catch (DateTimeException noSuchDay) {
          return Optional.empty();
        }
        if (Double.isNaN(value) && !part.isMissing(row)) {
          return Optional.empty();
        }
        values.add(value);
      }
    }
    return Optional.of(values.build());
  }

  private static double truth(String cell) {
    return switch (cell) {
      case "TRUE", "True", "true" -> 1;
      case "FALSE", "False", "false" -> 0;
      default -> Double.NaN;
    };
  }

  private static double date(String cell) {
    return DATE.matcher(cell).matches() ? (double) LocalDate.parse(cell).toEpochDay() : Double.NaN;
  }

  private static double timestamp(String cell) {
    if (!TIMESTAMP.matcher(cell).matches()) {
      return Double.NaN;
    }
    String iso = cell.length() == 10 ? cell + "T00:00" : cell.replace(' ', 'T').replace("Z", "");
    return Dates.micros(LocalDateTime.parse(iso));
  }
}
