package roy.data.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Labels;
import roy.data.Table;

/** Writes format 118, which Stata reads from version 14 on. Every number is a double. */
final class StataWriter {
  private static final int DOUBLE = 65526;
  private static final int LONG_TEXT = 32768;
  private static final int WIDEST_TEXT = 2045;
  private static final int MOST_COLUMNS = 32767;
  private static final int LONGEST_NAME = 32;
  private static final int NAME_BYTES = 129;
  private static final double MISSING = 0x1p1023;
  private static final double DAYS_FROM_1960 = 3653;
  private static final Pattern RESERVED =
      Pattern.compile(
          "_all|_b|byte|_coef|_cons|double|float|if|in|int|long|_n|_N|_pi|_pred|_rc|_skip|str(\\d+|L)|using|with");

  private final OutputStream out;
  private final List<Column> columns;
  private final Labels labels;
  private final List<String> names = new ArrayList<>();
  private final int[] types;

  /** Where each section starts. */
  private final List<Long> map = new ArrayList<>();

  private long position;

  private StataWriter(Table table, Labels labels, OutputStream out) {
    this.out = out;
    this.labels = labels;
    columns = table.columns();
    columns.forEach(column -> names.add(validName(column.name())));
    types = columns.stream().mapToInt(StataWriter::type).toArray();
  }

  static void write(Table table, Labels labels, Path file) throws IOException {
    if (table.columns().size() > MOST_COLUMNS) {
      throw new DataException("A Stata file holds at most %,d columns.", MOST_COLUMNS);
    }
    // The map stands before what it points to, so a first pass measures.
    StataWriter measure = new StataWriter(table, labels, OutputStream.nullOutputStream());
    measure.write(table.rows(), Collections.nCopies(14, 0L));
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      new StataWriter(table, labels, out).write(table.rows(), measure.map);
    }
  }

  private String validName(String name) {
    String plain = name.replaceAll("[^\\p{L}0-9_]", "_");
    String stem =
        (plain.matches("[0-9].*|") || RESERVED.matcher(plain).matches()) ? "_" + plain : plain;
    String valid = cut(stem, LONGEST_NAME);
    for (int copy = 2; names.contains(valid); copy++) {
      valid = cut(stem, LONGEST_NAME - 6) + "_" + copy;
    }
    return valid;
  }

  private static String cut(String text, int most) {
    return text.substring(
        0, text.offsetByCodePoints(0, Math.min(most, text.codePointCount(0, text.length()))));
  }

  private static int type(Column column) {
    if (!column.isText()) {
      return DOUBLE;
    }
    int width =
        Math.max(
            1,
            IntStream.range(0, column.size())
                .map(row -> column.text(row).getBytes(UTF_8).length)
                .max()
                .orElse(1));
    return width > WIDEST_TEXT ? LONG_TEXT : width;
  }

  private String format(int j) {
    return switch (columns.get(j).type()) {
      case DATE -> "%td";
      case TIMESTAMP -> "%tc";
      case TEXT -> "%" + Math.min(types[j], 40) + "s";
      case NUMBER, BOOLEAN -> "%10.0g";
    };
  }

  /** A column that had to be renamed, and has no label, gets its old name as one. */
  private String label(int j) {
    String name = columns.get(j).name();
    return cut(labels.column(name).orElse(name.equals(names.get(j)) ? "" : name), 80);
  }

  /** Stata labels whole numbers alone. */
  private Map<Integer, byte[]> valueLabels(int j) {
    Map<Integer, byte[]> values = new TreeMap<>();
    if (types[j] == DOUBLE) {
      labels
          .values(columns.get(j).name())
          .forEach(
              (value, label) -> {
                if (value.matches("-?[0-9]{1,9}")) {
                  values.put(Integer.valueOf(value), (cut(label, 8000) + '\0').getBytes(UTF_8));
                }
              });
    }
    return values;
  }

  private void write(int rows, List<Long> starts) throws IOException {
    section("<stata_dta><header><release>118</release><byteorder>LSF</byteorder><K>");
    integer(columns.size(), 2);
    text("</K><N>");
    integer(rows, 8);
    text("</N><label>\0\0</label><timestamp>\0</timestamp></header>");
    section("<map>");
    for (long start : starts) {
      integer(start, 8);
    }
    text("</map>");
    section("<variable_types>");
    for (int type : types) {
      integer(type, 2);
    }
    text("</variable_types>");
    fields("varnames", NAME_BYTES, names::get);
    section("<sortlist>" + "\0\0".repeat(columns.size() + 1) + "</sortlist>");
    fields("formats", 57, this::format);
    fields("value_label_names", NAME_BYTES, j -> valueLabels(j).isEmpty() ? "" : names.get(j));
    fields("variable_labels", 321, this::label);
    section("<characteristics></characteristics>");
    cells(rows);
    longTexts(rows);
    section("<value_labels>");
    for (int j = 0; j < types.length; j++) {
      labelSet(names.get(j), valueLabels(j));
    }
    text("</value_labels>");
    section("</stata_dta>");
    section("");
  }

  private void cells(int rows) throws IOException {
    section("<data>");
    for (int row = 0; row < rows; row++) {
      for (int j = 0; j < types.length; j++) {
        Column column = columns.get(j);
        if (types[j] == DOUBLE) {
          integer(Double.doubleToLongBits(number(column, row)), 8);
        } else if (types[j] == LONG_TEXT) {
          integer(column.text(row).isEmpty() ? 0 : (j + 1) + ((row + 1L) << 16), 8);
        } else {
          padded(column.text(row), types[j]);
        }
      }
    }
    text("</data>");
  }

  private static double number(Column column, int row) {
    double value = column.number(row);
    if (Math.abs(value) >= MISSING) {
      throw new DataException(
          "Column \"%s\" has %s, which a Stata file cannot hold.", column.name(), column.text(row));
    }
    return Double.isNaN(value)
        ? MISSING
        : column.type() == Column.Type.DATE
            ? value + DAYS_FROM_1960
            : column.type() == Column.Type.TIMESTAMP
                ? value / 1000 + DAYS_FROM_1960 * 86_400_000
                : value;
  }

  private void longTexts(int rows) throws IOException {
    section("<strls>");
    for (int row = 0; row < rows; row++) {
      for (int j = 0; j < types.length; j++) {
        if (types[j] == LONG_TEXT && !columns.get(j).text(row).isEmpty()) {
          byte[] content = (columns.get(j).text(row) + '\0').getBytes(UTF_8);
          text("GSO");
          integer(j + 1L, 4);
          integer(row + 1L, 8);
          integer(130, 1);
          integer(content.length, 4);
          bytes(content);
        }
      }
    }
    text("</strls>");
  }

  private void labelSet(String name, Map<Integer, byte[]> values) throws IOException {
    if (values.isEmpty()) {
      return;
    }
    int length = values.values().stream().mapToInt(label -> label.length).sum();
    text("<lbl>");
    integer(8L + 8L * values.size() + length, 4);
    padded(name, NAME_BYTES + 3);
    integer(values.size(), 4);
    integer(length, 4);
    int offset = 0;
    for (byte[] label : values.values()) {
      integer(offset, 4);
      offset += label.length;
    }
    for (int value : values.keySet()) {
      integer(value, 4);
    }
    for (byte[] label : values.values()) {
      bytes(label);
    }
    text("</lbl>");
  }

  private void fields(String tag, int width, IntFunction<String> field) throws IOException {
    section("<" + tag + ">");
    for (int j = 0; j < types.length; j++) {
      padded(field.apply(j), width);
    }
    text("</" + tag + ">");
  }

  private void section(String start) throws IOException {
    map.add(position);
    text(start);
  }

  private void text(String text) throws IOException {
    bytes(text.getBytes(UTF_8));
  }

  private void padded(String text, int width) throws IOException {
    bytes(Arrays.copyOf(text.getBytes(UTF_8), width));
  }

  private void integer(long value, int width) throws IOException {
    bytes(
        Arrays.copyOf(
            ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(value).array(), width));
  }

  private void bytes(byte[] bytes) throws IOException {
    out.write(bytes);
    position += bytes.length;
  }
}
