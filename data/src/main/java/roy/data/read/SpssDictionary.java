package roy.data.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Table;

/** What an SPSS system file says before its data. */
final class SpssDictionary {
  /** A variable as stored. A text longer than 255 bytes is stored as several. */
  static final class Variable {
    final byte[] shortName;

    /** Zero for a number. */
    final int width;

    final int format;
    final List<byte[]> missing = new ArrayList<>();
    final List<byte[]> labelledValues = new ArrayList<>();
    final List<byte[]> valueLabels = new ArrayList<>();
    byte[] label = {};

    /** Whether the first two missing values are the ends of a range. */
    boolean missingRange;

    Variable(byte[] shortName, int width, int format) {
      this.shortName = shortName;
      this.width = width;
      this.format = format;
    }

    /** Its name in the dictionary's extensions. */
    String key() {
      return new String(shortName, StandardCharsets.ISO_8859_1).replaceFirst(" +$", "");
    }
  }

  private static final int MACHINE = 3;
  static final int LONG_NAMES = 13;
  static final int LONG_TEXTS = 14;
  private static final int ENCODING = 20;
  private static final int LONG_TEXT_LABELS = 21;
  private static final int LONG_TEXT_MISSING = 22;

  final List<Variable> variables = new ArrayList<>();
  final boolean compressed;

  /** Whether the compressed rows are compressed again, as in a .zsav file. */
  final boolean zlib;

  /** Negative if the file does not say. */
  final int rows;

  final double bias;

  private final BinaryInput in;
  private final List<Map.Entry<Integer, byte[]>> longTextRecords = new ArrayList<>();
  private final Map<Integer, byte[]> extensions = new HashMap<>();

  /** By the number of the eight-byte slot at which they start, from 1. */
  private final Map<Integer, Variable> bySlot = new HashMap<>();

  private int slots;

  SpssDictionary(BinaryInput in) throws IOException {
    this.in = in;
    in.skip(64);
    int layout = in.i32();
    in.order(layout == 2 || layout == 3 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    in.skip(4);
    int compression = in.i32();
    compressed = compression != 0;
    zlib = compression == 2;
    in.skip(4);
    rows = in.i32();
    bias = in.f64();
    in.skip(84);
    for (int record = in.i32(); record != 999; record = in.i32()) {
      switch (record) {
        case 2 -> readVariable();
        case 3 -> readValueLabels();
        case 6 -> in.skip(80L * in.count());
        case 7 -> readExtension();
        default -> throw BinaryInput.damaged("a record of no known type");
      }
    }
    in.skip(4);
    if (variables.isEmpty()) {
      throw new DataException("The file has no variables.");
    }
    describeLongTexts();
  }

  private void readExtension() throws IOException {
    int kind = in.i32();
    byte[] bytes = in.bytes((long) in.count() * in.count());
    if (kind == LONG_TEXT_LABELS || kind == LONG_TEXT_MISSING) {
      longTextRecords.add(Map.entry(kind, bytes));
    } else {
      extensions.put(kind, bytes);
    }
  }

  /**
   * Texts wider than eight bytes have their labels and missing codes apart, under their full names.
   */
  private void describeLongTexts() throws IOException {
    Map<String, byte[]> fullNames = pairs(LONG_NAMES);
    Map<String, Variable> byName = new HashMap<>();
    for (Variable variable : variables) {
      byName.putIfAbsent(
          folded(fullNames.getOrDefault(variable.key(), variable.shortName)), variable);
    }
    variables.forEach(variable -> byName.putIfAbsent(folded(variable.shortName), variable));
    for (Map.Entry<Integer, byte[]> extension : longTextRecords) {
      BinaryInput part = new BinaryInput(new ByteArrayInputStream(extension.getValue()));
      part.order(in.order());
      while (!part.atEnd()) {
        Variable variable = byName.get(folded(part.bytes(part.count())));
        if (variable == null) {
          throw BinaryInput.damaged("labels or missing codes that belong to no variable");
        }
        if (extension.getKey() == LONG_TEXT_LABELS) {
          part.skip(4);
          for (int left = part.count(); left > 0; left--) {
            variable.labelledValues.add(part.bytes(part.count()));
            variable.valueLabels.add(part.bytes(part.count()));
          }
        } else {
          int codes = part.u8();
          int length = part.count();
          for (int k = 0; k < codes; k++) {
            // Older versions of PSPP repeat the length before each code.
            part.accept(in.order() == ByteOrder.BIG_ENDIAN ? "\0\0\0\b" : "\b\0\0\0");
            variable.missing.add(part.bytes(length));
          }
        }
        if (variable.width == 0) {
          throw BinaryInput.damaged("a number with the labels of a text");
        }
      }
    }
  }

  private static String folded(byte[] name) {
    return Table.fold(new String(name, StandardCharsets.ISO_8859_1).strip());
  }

  private void readVariable() throws IOException {
    int width = in.i32();
    boolean labelled = in.i32() != 0;
    int missing = in.i32();
    int format = in.i32() >> 16 & 0xFF;
    in.skip(4);
    if (width < -1 || width > 255 || missing < -3 || missing > 3 || missing == -1) {
      throw BinaryInput.damaged("a variable of no known type");
    }
    Variable variable = new Variable(in.bytes(8), width, format);
    if (labelled) {
      int length = in.count();
      variable.label = in.bytes(length);
      in.skip(-length & 3);
    }
    variable.missingRange = missing < 0;
    for (int k = 0; k < Math.abs(missing); k++) {
      variable.missing.add(in.bytes(8));
    }
    slots++;
    if (width >= 0) {
      Limits.columns(variables.size() + 1L);
      variables.add(variable);
      bySlot.put(slots, variable);
    }
  }

  private void readValueLabels() throws IOException {
    List<byte[]> values = new ArrayList<>();
    List<byte[]> labels = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      values.add(in.bytes(8));
      int length = in.u8();
      labels.add(in.bytes(length));
      in.skip(-(length + 1) & 7);
    }
    if (in.i32() != 4) {
      throw BinaryInput.damaged("value labels that belong to no variable");
    }
    for (int left = in.count(); left > 0; left--) {
      Variable variable = bySlot.get(in.i32());
      if (variable != null && variable.valueLabels.isEmpty()) {
        variable.labelledValues.addAll(values);
        variable.valueLabels.addAll(labels);
      }
    }
  }

  Optional<Charset> encoding() {
    byte[] machine = extensions.getOrDefault(MACHINE, new byte[0]);
    int page = machine.length < 32 ? 0 : ByteBuffer.wrap(machine).order(in.order()).getInt(28);
    return TextDecoder.known(
            new String(extensions.getOrDefault(ENCODING, new byte[0]), StandardCharsets.US_ASCII))
        .or(() -> TextDecoder.known(page == 65001 ? "UTF-8" : "windows-" + page));
  }

  /** An extension that lists NAME=value, by the stored name's bytes as Latin-1. */
  Map<String, byte[]> pairs(int extension) {
    Map<String, byte[]> pairs = new HashMap<>();
    Matcher pair =
        Pattern.compile("([^=\t\0]{1,8})=([^\t\0]*)")
            .matcher(
                new String(
                    extensions.getOrDefault(extension, new byte[0]), StandardCharsets.ISO_8859_1));
    while (pair.find()) {
      pairs.put(pair.group(1), pair.group(2).getBytes(StandardCharsets.ISO_8859_1));
    }
    return pairs;
  }
}
