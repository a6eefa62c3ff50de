package roy.data.read;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import roy.data.DataException;
import roy.data.Dates;
import roy.data.Numbers;
import roy.data.Table;

/**
 * Reads a sheet of an .xlsx workbook under the same rules as delimited text. A row's number is its
 * line.
 */
final class ExcelReader {
  /** The built-in number formats that show a date. */
  private static final Set<Integer> DATE_FORMATS =
      Set.of(
          14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58);

  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|\\\\.");

  private ExcelReader() {}

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    try (InputStream in = source.open();
        ReadableWorkbook book = new ReadableWorkbook(in, new ReadingOptions(true, true))) {
      Sheet sheet = choose(book, options, remarks);
      List<Header.Row> top;
      try (Stream<Row> rows = sheet.openStream()) {
        top = Header.top(new SheetRecords(rows, options.skip() + 1, book.isDate1904()));
      }
      // Rows of a sheet have no length of their own, so all get that of the longest.
      int width = top.stream().mapToInt(Header.Row::reach).max().orElse(0);
      Header header = Header.find(top.stream().map(row -> row.paddedTo(width)).toList(), options);
      CellTable.Rows body =
          reader -> {
            try (Stream<Row> rows = sheet.openStream()) {
              SheetRecords records =
                  new SheetRecords(
                      rows,
                      header.firstLine() + (options.names().isEmpty() ? 1 : 0),
                      book.isDate1904());
              records.width = header.names().size();
              reader.accept(records);
            }
          };
      return CellTable.read(header, body, options, true, remarks);
    }
  }

  /** By name, or else by number from 1. Unless one is asked for, the first that is not empty. */
  private static Sheet choose(ReadableWorkbook book, ReadOptions options, Remarks remarks)
      throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    String wanted = options.sheet();
    if (wanted.matches("[1-9]\\d{0,5}")
        && !names.contains(wanted)
        && Integer.parseInt(wanted) <= sheets.size()) {
      return sheets.get(Integer.parseInt(wanted) - 1);
    }
    if (!wanted.isEmpty()) {
      return sheets.get(names.indexOf(Choice.of("sheet", wanted, names, "sheet")));
    }
    List<Sheet> filled = new ArrayList<>();
    for (Sheet sheet : sheets) {
      try (Stream<Row> rows = sheet.openStream()) {
        if (rows.anyMatch(row -> row.getFirstNonEmptyCell().isPresent())) {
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
              + filled.get(0).getName()
              + "\" to confirm the one that is read, or name another.");
    }
    return filled.get(0);
  }

  /** A sheet's rows from some line on, with dates written as ISO text. */
  private static final class SheetRecords extends Records {
    private final Iterator<Row> rows;
    private final LocalDateTime epoch;
    private final BitSet stored = new BitSet();
    private int width;
    private int line;

    SheetRecords(Stream<Row> all, int firstLine, boolean from1904) {
      rows = all.filter(row -> row.getRowNum() >= firstLine).iterator();
      epoch = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
    }

    @Override
    int line() {
      return line;
    }

    @Override
    boolean isStoredNumber(int cell) {
      return stored.get(cell);
    }

    @Override
    boolean next() {
      if (!rows.hasNext()) {
        return false;
      }
      Row row = rows.next();
      line = row.getRowNum();
      clear();
      stored.clear();
      for (int j = 0; j < Math.max(width, row.getCellCount()); j++) {
        Cell cell = j < row.getCellCount() ? row.getCell(j) : null;
        String text = cell == null ? "" : text(cell);
        stored.set(j, cell != null && cell.getValue() instanceof BigDecimal);
        text.chars().forEach(c -> append((char) c));
        endCell();
      }
      return true;
    }

    private String text(Cell cell) {
      if (cell.getValue() instanceof BigDecimal number) {
        double value = number.doubleValue();
        if (!isDate(cell) || !(value >= 1 && value < 3e6)) {
          return Numbers.exact(value);
        }
        // Excel takes 1900 for a leap year, which shifts the days before March.
        LocalDateTime time =
            epoch.plus(
                Duration.ofMillis(
                    Math.round(
                        (value + (value < 61 && epoch.getYear() == 1899 ? 1 : 0))
                            * 1000
                            * Dates.SECONDS_PER_DAY)));
        return value == Math.rint(value) ? time.toLocalDate().toString() : time.toString();
      }
      if (cell.getValue() instanceof Boolean truth) {
        return truth.toString();
      }
      if (cell.getType() == CellType.FORMULA && cell.getRawValue() == null) {
        throw new DataException(
            "Cell %s has a formula that was never calculated. Open the workbook in a spreadsheet, and save it.",
            cell.getAddress());
      }
      String text =
          cell.getValue() instanceof String string
              ? string
              : Objects.requireNonNullElse(cell.getRawValue(), "");
      return text.equals("#N/A") ? "" : text;
    }

    private static boolean isDate(Cell cell) {
      Integer id = cell.getDataFormatId();
      String format = cell.getDataFormatString();
      return (id != null && DATE_FORMATS.contains(id))
          || (format != null && LITERAL.matcher(format).replaceAll("").matches("(?is).*[dy].*"));
    }
  }
}
