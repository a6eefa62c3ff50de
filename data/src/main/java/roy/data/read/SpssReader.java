package roy.data.read;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.Dates;
import roy.data.Numbers;
import roy.data.Table;

/** Reads an SPSS .sav or .zsav file. The codes that it declares as missing become missing. */
final class SpssReader {
  /** SPSS counts seconds from 1582-10-14. */
  private static final double SECONDS_BEFORE_1970 = 141_428 * Dates.SECONDS_PER_DAY;

  private static final Set<Integer> DATE_FORMATS = Set.of(20, 23, 24, 28, 29, 30, 38, 39);
  private static final Set<Integer> TIME_FORMATS = Set.of(22, 41);

  /** A column, and the stored variables that it is made of. */
  private record Stored(String name, List<SpssDictionary.Variable> parts, ColumnBuilder values) {}

  private final BinaryInput in;
  private final SpssDictionary dictionary;
  private final TextDecoder text;
  private final ByteBuffer slot = ByteBuffer.allocate(8);
  private byte[] codes = {};
  private int nextCode;

  private SpssReader(BinaryInput in, ReadOptions options, Remarks remarks) throws IOException {
    this.dictionary = new SpssDictionary(in);
    this.in = dictionary.zlib ? new BinaryInput(ZlibBlocks.open(in)) : in;
    this.in.order(in.order());
    this.text = new TextDecoder(options, dictionary.encoding(), remarks);
    slot.order(in.order());
  }

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    try (BinaryInput in = new BinaryInput(source.open())) {
      SpssReader reader = new SpssReader(in, options, remarks);
      List<Stored> fields = reader.fields();
      Selection selection =
          new Selection(fields.stream().map(Stored::name).toList(), options, remarks);
      for (int row = 0;
          reader.dictionary.rows < 0 ? reader.hasMore() : row < reader.dictionary.rows;
          row++) {
        for (int j = 0; j < fields.size(); j++) {
          reader.readCell(fields.get(j), selection.reads(j));
        }
      }
      if (reader.dictionary.zlib) {
        reader.in.drain();
      }
      return selection.table(j -> reader.finish(fields.get(j), selection.name(j), remarks));
    }
  }

  private List<Stored> fields() {
    Map<String, byte[]> names = dictionary.pairs(SpssDictionary.LONG_NAMES);
    Map<String, byte[]> widths = dictionary.pairs(SpssDictionary.LONG_TEXTS);
    List<Stored> fields = new ArrayList<>();
    for (int j = 0; j < dictionary.variables.size(); ) {
      SpssDictionary.Variable first = dictionary.variables.get(j);
      String key = first.key();
      String width =
          new String(widths.getOrDefault(key, new byte[] {'1'}), StandardCharsets.ISO_8859_1);
      int parts = width.matches("\\d{1,5}") ? (Integer.parseInt(width) + 251) / 252 : 0;
      if (parts < 1 || j + parts > dictionary.variables.size()) {
        throw BinaryInput.damaged("a long text without its parts");
      }
      String name = text.decode(names.getOrDefault(key, first.shortName)).strip();
      fields.add(
          new Stored(
              name,
              dictionary.variables.subList(j, j + parts),
              new ColumnBuilder(name, first.width == 0 ? Column.Type.NUMBER : Column.Type.TEXT)));
      j += parts;
    }
    return fields;
  }

  private void readCell(Stored field, boolean kept) throws IOException {
    SpssDictionary.Variable first = field.parts().get(0);
    if (!kept) {
      for (SpssDictionary.Variable part : field.parts()) {
        for (int left = Math.max(1, part.width); left > 0; left -= 8) {
          nextSlot();
        }
      }
      return;
    }
    if (first.width == 0) {
      double value = nextSlot().getDouble(0);
      field
          .values()
          .add(value == -Double.MAX_VALUE || isMissing(value, first) ? Double.NaN : value);
      return;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (SpssDictionary.Variable part : field.parts()) {
      for (int left = part.width; left > 0; left -= 8) {
        bytes.write(nextSlot().array(), 0, Math.min(8, left));
      }
    }
    String value = text.padded(bytes.toByteArray());
    boolean missing = first.missing.stream().anyMatch(code -> text.padded(code).equals(value));
    field.values().add(missing ? null : TextDecoder.cell(value));
  }

  private boolean isMissing(double value, SpssDictionary.Variable variable) {
    for (int k = variable.missingRange ? 2 : 0; k < variable.missing.size(); k++) {
      if (value == number(variable.missing.get(k))) {
        return true;
      }
    }
    return variable.missingRange
        && value >= number(variable.missing.get(0))
        && value <= number(variable.missing.get(1));
  }

  private double number(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(in.order()).getDouble();
  }

  /** Moves past padding, and says whether data follows. */
  private boolean hasMore() throws IOException {
    while (dictionary.compressed) {
      if (nextCode == codes.length) {
        if (in.atEnd()) {
          return false;
        }
        codes = in.bytes(8);
        nextCode = 0;
      }
      if (codes[nextCode] != 0) {
        return codes[nextCode] != (byte) 252;
      }
      nextCode++;
    }
    return !in.atEnd();
  }

  /**
   * In a compressed file, a one-byte code stands for a small number, spaces, or a slot that
   * follows.
   */
  private ByteBuffer nextSlot() throws IOException {
    if (!hasMore()) {
      throw new EOFException();
    }
    int code = dictionary.compressed ? codes[nextCode++] & 0xFF : 253;
    return switch (code) {
      case 253 -> slot.putLong(0, in.i64());
      case 254 -> slot.putLong(0, 0x2020202020202020L);
      case 255 -> slot.putDouble(0, -Double.MAX_VALUE);
      default -> slot.putDouble(0, code - dictionary.bias);
    };
  }

  private Column finish(Stored field, String name, Remarks remarks) {
    SpssDictionary.Variable variable = field.parts().get(0);
    remarks.labels().putColumn(name, text.decode(variable.label));
    for (int k = 0; k < variable.valueLabels.size(); k++) {
      byte[] value = variable.labelledValues.get(k);
      remarks
          .labels()
          .putValue(
              name,
              variable.width == 0 ? Numbers.exact(number(value) + 0.0) : text.padded(value),
              text.decode(variable.valueLabels.get(k)));
    }
    Column column = field.values().build().renamed(name);
    if (DATE_FORMATS.contains(variable.format)) {
      return StoredDates.dates(
          column, seconds -> (seconds - SECONDS_BEFORE_1970) / Dates.SECONDS_PER_DAY, remarks);
    }
    return TIME_FORMATS.contains(variable.format)
        ? StoredDates.timestamps(column, seconds -> seconds - SECONDS_BEFORE_1970, remarks)
        : column;
  }
}
