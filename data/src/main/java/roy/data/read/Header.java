package roy.data.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;

/**
 * Where a table starts, and what its columns are called.
 *
 * @param names one for each cell of the header, empty where that is
 * @param firstLine the line of the header, or of the first row of a file without one
 * @param title the text that was passed over above it
 * @param rowNames whether the first column has no cell in the header, as in R's write.table
 */
record Header(List<String> names, int firstLine, String title, boolean rowNames) {
  /** A row near the top of a file. Empty rows are never among them. */
  record Row(int line, List<String> cells) {
    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    Row paddedTo(int width) {
      return new Row(
          line,
          IntStream.range(0, width).mapToObj(j -> j < cells.size() ? cells.get(j) : "").toList());
    }

    boolean hasNumber() {
      return cells.stream().anyMatch(NumberSyntax::isNumber);
    }

    /** The empty cells before its first. */
    int indent() {
      return (int) cells.stream().takeWhile(String::isEmpty).count();
    }

    int reach() {
      int reach = cells.size();
      while (reach > 0 && cells.get(reach - 1).isEmpty()) {
        reach--;
      }
      return reach;
    }

    /** The only numbers that pass for names are years, and then not all names may be years. */
    boolean looksLikeData() {
      List<String> numbers = cells.stream().filter(NumberSyntax::isNumber).toList();
      return numbers.size() == filled()
          || numbers.stream().anyMatch(cell -> !cell.matches("(19|20)\\d\\d"));
    }
  }

  private static final int ROWS_EXAMINED = 200;

  /** The first rows that are not empty. */
  static List<Row> top(Records records) throws IOException {
    List<Row> rows = new ArrayList<>();
    try {
      while (rows.size() < ROWS_EXAMINED && records.next()) {
        if (records.filled() > 0) {
          rows.add(new Row(records.line(), records.texts()));
        }
      }
    } catch (DataException e) {
      // A later fault is reported when the whole file is read, if it is still one then.
      if (rows.isEmpty()) {
        throw e;
      }
    }
    return rows;
  }

  /** The number of cells that most rows have; the larger on a tie. */
  static int usualWidth(List<Row> rows) {
    Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
    rows.forEach(row -> counts.merge(row.cells().size(), 1, Integer::sum));
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** The number of rows at the top that are a title: too short, or with a single cell. */
  static int titleRows(List<Row> rows) {
    int reach = rows.stream().mapToInt(Row::reach).max().orElse(0);
    int width = Math.min(usualWidth(rows), reach);
    int count = 0;
    for (Row row : rows.subList(0, rows.size() - 1)) {
      boolean rowNamesAndOneColumn = reach == 2 && row.reach() == 2;
      boolean lone = row.filled() == 1 && width > 1 && !rowNamesAndOneColumn;
      boolean sparse = 2 * row.filled() < width && 2 * row.reach() <= width;
      if (!lone && !sparse && row.cells().size() >= width) {
        break;
      }
      count++;
    }
    return belowNotes(rows, count);
  }

  /**
   * A row of words with gaps is a note or a spanning head, if a full row of words follows it and
   * numbers follow that.
   */
  private static int belowNotes(List<Row> rows, int candidate) {
    for (int k = candidate; k + 1 < rows.size() && !rows.get(k).hasNumber(); k++) {
      Row row = rows.get(k);
      Row below = rows.get(k + 1);
      List<String> cells =
          row.cells()
              .subList(
                  Math.min(row.indent(), below.indent()),
                  Math.min(row.cells().size(), Math.max(row.reach(), below.reach())));
      if (!cells.stream().skip(k == candidate ? 1 : 0).toList().contains("")) {
        return below.hasNumber() && cells.stream().noneMatch(CellColumn::isMissingWord)
            ? k
            : candidate;
      }
    }
    return candidate;
  }

  /**
   * Whether the first row is a header with a cell fewer than the rows below, each of which starts
   * with a name of its own.
   */
  static boolean lacksNameOfRows(List<Row> rows) {
    Row first = rows.get(0);
    List<Row> body = rows.subList(1, rows.size());
    int width = first.cells().size() + 1;
    return !body.isEmpty()
        && first.filled() == width - 1
        && !first.looksLikeData()
        && body.get(0).hasNumber()
        && (width > 2
            || (body.size() > 2
                && IntStream.range(0, body.size())
                    .allMatch(k -> body.get(k).cells().get(0).equals(Integer.toString(k + 1)))))
        && body.stream().allMatch(row -> row.cells().size() == width)
        && body.stream().anyMatch(row -> row.reach() == width)
        && body.stream().map(row -> row.cells().get(0)).distinct().count() == body.size();
  }

  static Header find(List<Row> rows, ReadOptions options, boolean rowNamesAllowed) {
    if (rows.isEmpty()) {
      throw new DataException("The file has no rows.");
    }
    if (!options.names().isEmpty()) {
      return new Header(options.names(), rows.get(0).line(), "", false);
    }
    if (rowNamesAllowed && lacksNameOfRows(rows)) {
      return new Header(
          Stream.concat(Stream.of(""), rows.get(0).cells().stream()).toList(),
          rows.get(0).line(),
          "",
          true);
    }
    int skipped = options.skip() >= 0 ? 0 : titleRows(rows);
    Row header = rows.get(skipped);

    if (options.skip() < 0 && skipped > 0 && header.hasNumber()) {
      throw new DataException(
          "Line %d is the first with all %d cells, but it holds numbers, so the header is unclear."
              + " If an earlier line is the header, give it a name for each column. Otherwise set"
              + " skip to the number of lines above the header.",
          header.line(), header.cells().size());
    }
    if (options.skip() < 0 && header.looksLikeData()) {
      throw new DataException(
          "Line %d holds numbers where the column names should be. If the file has no header, name"
              + " its %d columns with names = [...]. If these are the names, set skip = %d."
              + " A fixed-width file needs a codebook or positions.",
          header.line(), header.reach(), header.line() - 1);
    }
    String title = skipped == 0 ? "" : String.join(" ", rows.get(0).cells()).strip();
    return new Header(header.cells(), header.line(), title, false);
  }
}
