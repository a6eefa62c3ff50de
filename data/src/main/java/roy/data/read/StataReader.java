package roy.data.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.Dates;
import roy.data.Labels;
import roy.data.Table;

/** Reads a Stata file. All 27 of its missing values become missing. */
final class StataReader {
  /** Stata counts from 1960-01-01. */
  static final double DAYS_BEFORE_1970 = 3653;

  private final BinaryInput in;
  private final StataHeader header;

  private final Selection selection;
  private final Remarks remarks;

  private StataReader(BinaryInput in, ReadOptions options, Remarks remarks) throws IOException {
    this.in = in;
    this.header = StataHeader.read(in, options, remarks);
    this.selection =
        new Selection(
            header.variables().stream().map(StataHeader.Variable::name).toList(), options, remarks);
    this.remarks = remarks;
  }

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    try (BinaryInput in = new BinaryInput(source.open())) {
      StataReader reader = new StataReader(in, options, remarks);
      List<Column> columns = reader.readData();
      if (reader.header.isTagged()) {
        in.expect("</data><strls>");
        reader.resolveLongTexts(columns);
        in.expect("</strls><value_labels>");
      }
      reader.readLabels(remarks.labels());
      return reader.selection.table(columns::get);
    }
  }

  private List<Column> readData() throws IOException {
    List<StataHeader.Variable> variables = header.variables();
    List<ColumnBuilder> columns =
        IntStream.range(0, variables.size())
            .mapToObj(
                j ->
                    new ColumnBuilder(
                        selection.name(j),
                        variables.get(j).type() <= StataHeader.LONG_TEXT
                            ? Column.Type.TEXT
                            : Column.Type.NUMBER,
                        variables.size()))
            .toList();
    for (long row = 0; row < Limits.rows(header.rows()); row++) {
      for (int j = 0; j < variables.size(); j++) {
        int type = variables.get(j).type();
        if (!selection.reads(j)) {
          in.skip(width(type));
        } else if (type == StataHeader.LONG_TEXT) {
          columns.get(j).add(Long.toString(in.i64()));
        } else if (type < StataHeader.LONG_TEXT) {
          columns.get(j).add(TextDecoder.cell(header.text().terminated(in.bytes(type))));
        } else {
          columns.get(j).add(number(type));
        }
      }
    }
    return IntStream.range(0, variables.size())
        .mapToObj(j -> dated(columns.get(j).build(), variables.get(j).format()))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static int width(int type) {
    return switch (type) {
      case StataHeader.BYTE -> 1;
      case StataHeader.INT -> 2;
      case StataHeader.LONG, StataHeader.FLOAT -> 4;
      case StataHeader.DOUBLE, StataHeader.LONG_TEXT -> 8;
      default -> type;
    };
  }

  /**
   * The top of each type's range is kept for missing values: 27 of them since format 113, and one
   * before.
   */
  private double number(int type) throws IOException {
    int room = header.release() >= 113 ? 0 : 26;
    return switch (type) {
      case StataHeader.BYTE -> below((byte) in.u8(), 101 + room);
      case StataHeader.INT -> below((short) in.u16(), 32741 + room);
      case StataHeader.LONG -> below(in.i32(), 2147483621 + room);
      case StataHeader.FLOAT -> below(Float.intBitsToFloat(in.i32()), 0x1p127);
      default -> below(in.f64(), header.release() <= 105 ? 0x1p333 : 0x1p1023);
    };
  }

  private static double below(double value, double firstMissing) {
    return value < firstMissing ? value : Double.NaN;
  }

  /** Weeks, months, quarters and years stay the numbers that they are in Stata. */
  private Column dated(Column column, String format) {
    if (format.matches("%-?(td|d).*")) {
      return StoredDates.dates(column, days -> days - DAYS_BEFORE_1970, remarks);
    }
    return format.matches("%-?t[cC].*")
        ? StoredDates.timestamps(
            column, millis -> millis / 1000 - DAYS_BEFORE_1970 * Dates.SECONDS_PER_DAY, remarks)
        : column;
  }

  /** A long text stands in the data as eight bytes: the variable and the row that first had it. */
  private String reference(long variable, long row, int variableBits) {
    return Long.toString(
        in.order() == ByteOrder.LITTLE_ENDIAN
            ? (row << variableBits) | variable
            : (variable << (64 - variableBits)) | row);
  }

  private void resolveLongTexts(List<Column> columns) throws IOException {
    Map<String, String> texts = new HashMap<>(Map.of("0", ""));
    while (in.accept("GSO")) {
      long variable = in.i32();
      long row = header.release() == 117 ? Integer.toUnsignedLong(in.i32()) : in.i64();
      boolean binary = in.u8() == 129;
      byte[] bytes = in.bytes(in.count());
      String text = binary ? header.text().decode(bytes) : header.text().terminated(bytes);
      texts.put(
          reference(
              variable, row, header.release() == 117 ? 32 : header.release() == 118 ? 16 : 24),
          text);
      if (header.release() == 119) {
        texts.putIfAbsent(
            reference(variable, row, 16), text); // As haven packs it, after format 118.
      }
    }
    for (int j = 0; j < columns.size(); j++) {
      Column references = columns.get(j);
      if (header.variables().get(j).type() == StataHeader.LONG_TEXT) {
        ColumnBuilder resolved = new ColumnBuilder(references.name(), Column.Type.TEXT);
        for (int row = 0; row < references.size(); row++) {
          String text = texts.get(references.text(row));
          if (text == null) {
            throw BinaryInput.damaged("a reference to a long text that is not there");
          }
          resolved.add(TextDecoder.cell(text));
        }
        columns.set(j, resolved.build());
      }
    }
  }

  private void readLabels(Labels labels) throws IOException {
    Map<String, Map<Integer, String>> sets = new HashMap<>();
    while (header.release() <= 105 && !in.atEnd()) {
      readOldLabelSet(sets);
    }
    while (header.isTagged() ? in.accept("<lbl>") : !in.atEnd()) {
      int length = in.count();
      String name = header.text().terminated(in.bytes(header.nameWidth()));
      in.skip(3);
      sets.put(name, labelSet(ByteBuffer.wrap(in.bytes(length)).order(in.order())));
      in.expect(header.isTagged() ? "</lbl>" : "");
    }
    in.expect(header.isTagged() ? "</value_labels></stata_dta>" : "");
    for (int j = 0; j < header.variables().size(); j++) {
      StataHeader.Variable variable = header.variables().get(j);
      String name = selection.name(j);
      labels.putColumn(name, variable.label());
      sets.getOrDefault(variable.labelSet(), Map.of())
          .forEach((value, label) -> labels.putValue(name, below(value, 2147483621), label));
    }
  }

  /** A count, the length of the text, each label's place in that, each value, and the text. */
  private Map<Integer, String> labelSet(ByteBuffer table) {
    long count = table.limit() < 8 ? -1 : table.getInt(0);
    if (count < 0 || 8 + 8 * count > table.limit()) {
      throw BinaryInput.damaged("more value labels than there is room for");
    }
    Map<Integer, String> labels = new HashMap<>();
    for (int k = 0; k < count; k++) {
      long start = 8 + 8 * count + table.getInt(8 + 4 * k);
      if (start < 8 + 8 * count || start > table.limit()) {
        throw BinaryInput.damaged("a value label outside its table");
      }
      int end = (int) start;
      while (end < table.limit() && end - start < 32_000 && table.get(end) != 0) {
        end++;
      }
      byte[] text = new byte[end - (int) start];
      table.get((int) start, text);
      labels.put(table.getInt(8 + 4 * ((int) count + k)), header.text().decode(text));
    }
    return labels;
  }

  /** A count, the set's name, each value in two bytes, and each label in eight. */
  private void readOldLabelSet(Map<String, Map<Integer, String>> sets) throws IOException {
    int[] values = new int[in.u16()];
    Map<Integer, String> labels = new HashMap<>();
    sets.put(header.text().terminated(in.bytes(10)), labels);
    for (int k = 0; k < values.length; k++) {
      values[k] = (short) in.u16();
    }
    for (int value : values) {
      labels.put(value, header.text().terminated(in.bytes(8)));
    }
  }
}
