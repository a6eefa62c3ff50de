package roy.data.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import roy.data.DataException;
import roy.data.Table;

/**
 * Reads a sheet of a workbook under the same rules as delimited text. A row's number is its line.
 */
final class SheetReader {
  private SheetReader() {}

  static Table read(Workbook book, ReadOptions options, Remarks remarks) throws IOException {
    int sheet = choose(book, options, remarks);
    List<Header.Row> top;
    try (SheetRecords rows = book.open(sheet)) {
      top = Header.top(rows.from(options.skip() + 1, 0));
    }
    // Rows of a sheet have no length of their own, so all get that of the longest.
    int width = top.stream().mapToInt(Header.Row::reach).max().orElse(0);
    Header header =
        Header.find(top.stream().map(row -> row.paddedTo(width)).toList(), options, false);
    CellTable.Rows body =
        reader -> {
          try (SheetRecords rows = book.open(sheet)) {
            reader.accept(
                rows.from(
                    header.firstLine() + (options.names().isEmpty() ? 1 : 0),
                    header.names().size()));
          }
        };
    return CellTable.read(header, body, options, CellTable.Kind.OTHER, remarks);
  }

  /** By name, or else by number from 1. Unless one is asked for, the first that is not empty. */
  private static int choose(Workbook book, ReadOptions options, Remarks remarks)
      throws IOException {
    List<String> names = book.sheets();
    String wanted = options.sheet();
    if (wanted.matches("[1-9]\\d{0,5}")
        && !names.contains(wanted)
        && Integer.parseInt(wanted) <= names.size()) {
      return Integer.parseInt(wanted) - 1;
    }
    if (!wanted.isEmpty()) {
      return names.indexOf(Choice.of("sheet", wanted, names, "sheet"));
    }
    List<Integer> filled = new ArrayList<>();
    for (int sheet = 0; sheet < names.size() && filled.size() < 2; sheet++) {
      try (SheetRecords rows = book.open(sheet)) {
        if (!Header.top(rows).isEmpty()) {
          filled.add(sheet);
        }
      }
    }
    if (filled.isEmpty()) {
      throw new DataException("Every sheet of the workbook is empty.");
    }
    if (filled.size() > 1) {
      remarks.warn(
          "The workbook has the sheets "
              + String.join(", ", names)
              + ". Set sheet = \""
              + names.get(filled.get(0))
              + "\" to confirm the one that is read, or name another.");
    }
    return filled.get(0);
  }
}
