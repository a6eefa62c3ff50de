package roy.data;

import java.io.IOException;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a table as CSV (RFC 4180) with numbers at full precision. */
public final class Csv {
  private static final Pattern NEGATIVE = Pattern.compile("-[0-9]+([.][0-9]+)?");

  private Csv() {}

  public static String write(Table table) {
    StringBuilder csv = new StringBuilder();
    csv.append(table.names().stream().map(Csv::text).collect(Collectors.joining(","))).append('\n');
    for (int row = 0; row < table.rows(); row++) {
      StringJoiner line = new StringJoiner(",", "", "\n");
      for (Column column : table.columns()) {
        line.add(column.isText() ? text(column.text(row)) : column.text(row));
      }
      csv.append(line);
    }
    return csv.toString();
  }

  /** For a program to read: texts stay exactly as they are, and true and false are 1 and 0. */
  public static void writeData(Table table, Appendable out) throws IOException {
    out.append(table.names().stream().map(Csv::quoted).collect(Collectors.joining(",")))
        .append('\n');
    for (int row = 0; row < table.rows(); row++) {
      StringJoiner line = new StringJoiner(",", "", "\n");
      for (Column column : table.columns()) {
        line.add(
            column.type() == Column.Type.BOOLEAN && !column.isMissing(row)
                ? Numbers.exact(column.number(row))
                : quoted(column.text(row)));
      }
      // Most readers skip an empty line.
      out.append(line.length() == 1 ? "\"\"\n" : line.toString());
    }
  }

  /** A cell of text. One that a spreadsheet would run as a formula gets a leading apostrophe. */
  public static String text(String value) {
    String start = value.stripLeading();
    boolean formula =
        !start.isEmpty()
            && "=+-@".indexOf(start.charAt(0)) >= 0
            && !NEGATIVE.matcher(value).matches();
    return quoted(formula ? "'" + value : value);
  }

  private static String quoted(String value) {
    return value.chars().anyMatch(c -> ",;\t\"\n\r".indexOf(c) >= 0)
        ? '"' + value.replace("\"", "\"\"") + '"'
        : value;
  }
}
