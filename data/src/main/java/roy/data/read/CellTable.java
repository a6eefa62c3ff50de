package roy.data.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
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

  /** What holds the cells, which says what is usual in them. */
  enum Kind {
    COMMAS,
    SEMICOLONS,
    /** Other delimiters, and sheets. */
    OTHER,
    /** Its numbers are padded with zeros, and it has no header and no notes. */
    FIXED_WIDTH;

    static Kind of(char delimiter) {
      return delimiter == ',' ? COMMAS : delimiter == ';' ? SEMICOLONS : OTHER;
    }
  }

  private static final int MOST_OBJECTIONS = 10;

  private final Header header;
  private final Rows rows;
  private final ReadOptions options;
  private final Kind kind;
  private final Remarks remarks;
  private final Selection selection;

  /** The places of the cells that are read. */
  private final int[] read;

  private CellTable(
      Header header,
      Rows rows,
      ReadOptions options,
      Kind kind,
      Remarks remarks,
      Selection selection) {
    this.header = header;
    this.rows = rows;
    this.options = options;
    this.kind = kind;
    this.remarks = remarks;
    this.selection = selection;
    this.read = IntStream.range(0, header.names().size()).filter(selection::reads).toArray();
  }

  static Table read(Header header, Rows rows, ReadOptions options, Kind kind, Remarks remarks)
      throws IOException {
    Selection selection =
        new Selection(
            IntStream.range(0, header.names().size())
                .mapToObj(
                    j ->
                        header.names().get(j).isEmpty()
                            ? "column" + (j + 1)
                            : header.names().get(j).replace('\n', ' '))
                .toList(),
            options,
            remarks);
    CellTable table = new CellTable(header, rows, options, kind, remarks, selection);
    List<CellColumn> columns = table.gather(Set.of());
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
      columns = table.gather(lost);
    }
    table.remarkOnHeader();
    if (kind != Kind.FIXED_WIDTH) {
      table.remarkOnZeros(columns);
    }
    boolean comma = DecimalMark.isComma(columns, options, kind, remarks);
    List<Column> built = new ArrayList<>();
    for (int k = 0; k < columns.size(); k++) {
      if (!header.names().get(table.read[k]).isEmpty() || !columns.get(k).isEmpty()) {
        built.add(columns.get(k).build(comma, remarks::warn));
      }
    }
    return Table.of(built);
  }

  private void remarkOnHeader() {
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
    if (header.rowNames() && options.skip() < 0) {
      remarks.warn(
          "The header has a cell fewer than the rows, so the first column is taken to hold the names of rows, as R writes them, and is called column1. Set skip = "
              + (header.firstLine() - 1)
              + " to confirm.");
    }
  }

  private void remarkOnZeros(List<CellColumn> columns) {
    ColumnPatterns meant = new ColumnPatterns(options.numbers());
    List<CellColumn.Sighting> padded =
        columns.stream()
            .filter(column -> column.isNumeric() && !meant.has(column.name()))
            .flatMap(column -> column.leadingZero().stream())
            .toList();
    if (!padded.isEmpty()) {
      String list =
          padded.stream()
              .limit(MOST_OBJECTIONS)
              .map(cell -> '"' + cell.column() + '"')
              .collect(
                  Collectors.joining(", ", "[", padded.size() > MOST_OBJECTIONS ? ", ...]" : "]"));
      remarks.warn(
          padded.get(0)
              + " is read as a number, and loses its leading zeros. Set text = "
              + list
              + " to keep identifiers as they are, or numbers = "
              + list
              + " to confirm.");
    }
  }

  private List<CellColumn> gather(Set<String> keepText) throws IOException {
    ColumnPatterns text = new ColumnPatterns(options.text());
    CellColumn[] columns =
        IntStream.of(read)
            .mapToObj(selection::name)
            .map(
                name ->
                    new CellColumn(
                        name, options, text.has(name), keepText.contains(name), read.length))
            .toArray(CellColumn[]::new);
    CellFeed add = new CellFeed(columns, read);
    IntPredicate isNumeric =
        j -> selection.reads(j) && add.columns()[Arrays.binarySearch(read, j)].hasOnlyNumbers();
    rows.read(
        records -> {
          if (kind == Kind.FIXED_WIDTH) {
            while (records.next()) {
              add.accept(records);
            }
          } else {
            new Body(header, options.footer(), remarks, add).read(records, isNumeric);
          }
        });
    return new ArrayList<>(Arrays.asList(add.columns()));
  }
}
