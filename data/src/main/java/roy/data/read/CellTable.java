package roy.data.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;

/** Turns rows of text cells into typed columns. */
final class CellTable {
  /** Opens the rows afresh, at the first one below the header, and hands them to the reader. */
  @FunctionalInterface
  interface Rows {
    void read(RowReader reader) throws IOException;
  }

  /** Consumes rows. */
  @FunctionalInterface
  interface RowReader {
    void accept(Records records) throws IOException;
  }

  private static final int MOST_OBJECTIONS = 10;

  private CellTable() {}

  /** See {@link DecimalMark#isComma} for {@code pointIsUsual}. */
  static Table read(
      Header header, Rows rows, ReadOptions options, boolean pointIsUsual, Remarks remarks)
      throws IOException {
    List<CellColumn> columns = gather(header, rows, options, Set.of());
    List<String> objections = columns.stream().flatMap(c -> c.objection().stream()).toList();
    if (!objections.isEmpty()) {
      remarks.object(
          String.join("\n  ", objections.subList(0, Math.min(MOST_OBJECTIONS, objections.size()))));
    }
    Set<String> lost =
        columns.stream()
            .filter(CellColumn::lostText)
            .map(CellColumn::name)
            .collect(Collectors.toSet());
    if (!lost.isEmpty()) {
      columns.clear();
      columns = gather(header, rows, options, lost);
    }
    if (!header.title().isEmpty()) {
      remarks.warn(
          "The header is taken to be line "
              + header.firstLine()
              + ", and what is above it (\""
              + header.title()
              + "\") to be a title. Set skip = "
              + (header.firstLine() - 1)
              + " to confirm.");
    }
    boolean comma = DecimalMark.isComma(columns, options, pointIsUsual);
    List<Column> built = new ArrayList<>();
    for (int j = 0; j < columns.size(); j++) {
      if (!header.names().get(j).isEmpty() || !columns.get(j).isEmpty()) {
        built.add(columns.get(j).build(comma, remarks::warn));
      }
    }
    return Table.of(built);
  }

  private static List<CellColumn> gather(
      Header header, Rows rows, ReadOptions options, Set<String> keepText) throws IOException {
    List<CellColumn> columns = new ArrayList<>();
    for (String name : header.names()) {
      String given = name.isEmpty() ? "column" + (columns.size() + 1) : name.replace('\n', ' ');
      columns.add(new CellColumn(given, options, keepText.contains(given)));
    }
    int named = new Header.Row(0, header.names()).reach();
    rows.read(
        records -> {
          while (records.next()) {
            int filled = records.filled();
            if (filled == 0) {
              continue;
            }
            if (filled > columns.size() || records.count() < named) {
              throw new DataException(
                  "Line %d has %s, but the file has %s. %s",
                  records.line(),
                  Numbers.count(records.count(), "cell"),
                  Numbers.count(named, "column"),
                  filled > columns.size()
                      ? "Put quotes round a value that holds the delimiter."
                      : "Complete the line, or remove it if it is a note.");
            }
            for (int j = 0; j < columns.size(); j++) {
              columns.get(j).add(records, j);
            }
          }
        });
    return columns;
  }
}
