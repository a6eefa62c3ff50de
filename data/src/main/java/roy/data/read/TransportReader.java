package roy.data.read;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.DataException;
import roy.data.Table;

/**
 * Reads a SAS transport file of version 5, 8 or 9, as SAS's technical papers on their record
 * layouts describe it. It is a series of 80-byte cards, and may hold several tables.
 */
final class TransportReader {
  private static final int CARD = 80;
  private static final String HEADER = "HEADER RECORD*******";

  /** Its texts are still bytes, since the file does not name their encoding. */
  private record Variable(boolean numeric, int width, byte[] name, byte[] label, byte[] format) {}

  private final BinaryInput in;
  private final TextDecoder text;
  private final List<Variable> variables = new ArrayList<>();

  private TransportReader(BinaryInput in, TextDecoder text) {
    this.in = in;
    this.text = text;
  }

  static Table read(ByteSource source, ReadOptions options, Remarks remarks) throws IOException {
    TextDecoder text = new TextDecoder(options, Optional.empty(), remarks);
    List<String> members = new ArrayList<>();
    try (BinaryInput in = new BinaryInput(source.open())) {
      TransportReader reader = new TransportReader(in, text);
      while (reader.findMember()) {
        members.add(reader.memberName());
      }
    }
    if (members.isEmpty()) {
      throw new EOFException();
    }
    int wanted = members.indexOf(Choice.of("object", options.object(), members, "table"));
    try (BinaryInput in = new BinaryInput(source.open())) {
      TransportReader reader = new TransportReader(in, text);
      for (int k = 0; k < wanted && reader.findMember(); k++) {
        in.skip(CARD);
      }
      reader.findMember();
      reader.readVariables();
      return reader.readRows(options, remarks);
    }
  }

  /** Moves to the card that starts the next table. */
  private boolean findMember() throws IOException {
    while (!in.atEnd() && !in.sees(HEADER + "MEMB")) {
      in.skip(CARD);
    }
    return !in.atEnd();
  }

  private String memberName() throws IOException {
    boolean longNames = in.sees(HEADER + "MEMBV8");
    in.skip(2 * CARD);
    return text.padded(Arrays.copyOfRange(in.bytes(CARD), 8, longNames ? 40 : 16));
  }

  private void readVariables() throws IOException {
    boolean longNames = in.sees(HEADER + "MEMBV8");
    int size = number(in.bytes(CARD), 74, 78);
    in.skip(3 * CARD);
    if (!in.sees(HEADER + "NAM") || (size != 140 && size != 136)) {
      throw BinaryInput.damaged("no list of its variables");
    }
    int count = Limits.columns(number(in.bytes(CARD), 48, 58));
    for (int j = 0; j < count; j++) {
      byte[] bytes = in.bytes(size);
      ByteBuffer entry = ByteBuffer.wrap(bytes);
      Variable variable =
          new Variable(
              entry.getShort(0) == 1,
              entry.getShort(4),
              Arrays.copyOfRange(bytes, longNames ? 88 : 8, longNames ? 120 : 16),
              Arrays.copyOfRange(bytes, 16, 56),
              Arrays.copyOfRange(bytes, 56, 64));
      if (variable.width() < 1 || (variable.numeric() && variable.width() > 8)) {
        throw BinaryInput.damaged("a variable of an impossible width");
      }
      variables.add(variable);
    }
    in.skip(Math.floorMod(-(long) count * size, CARD));
    if (in.sees(HEADER + "LABELV")) {
      readLongLabels(in.sees(HEADER + "LABELV9"));
    }
    in.expect(HEADER + "OBS");
    in.skip(CARD - HEADER.length() - 3L);
    if (count == 0
        || variables.stream().mapToLong(Variable::width).sum() > Limits.CELL_CHARACTERS) {
      throw new DataException(
          "The file has no variables, or its rows are longer than the limit of %,d bytes.",
          Limits.CELL_CHARACTERS);
    }
  }

  private void readLongLabels(boolean withFormats) throws IOException {
    Matcher count =
        Pattern.compile(" *(\\d{1,5})")
            .matcher(new String(in.bytes(CARD), 48, 32, StandardCharsets.ISO_8859_1));
    long length = 0;
    for (int left = count.lookingAt() ? Integer.parseInt(count.group(1)) : 0; left > 0; left--) {
      int j = in.u16() - 1;
      int[] lengths = {in.u16(), in.u16(), withFormats ? in.u16() : 0, withFormats ? in.u16() : 0};
      if (j < 0 || j >= variables.size()) {
        throw BinaryInput.damaged("a label of no variable");
      }
      Variable old = variables.get(j);
      variables.set(
          j,
          new Variable(
              old.numeric(),
              old.width(),
              in.bytes(lengths[0]),
              in.bytes(lengths[1]),
              lengths[2] > 0 ? in.bytes(lengths[2]) : old.format()));
      in.skip(lengths[3]);
      length += IntStream.of(lengths).sum() + (withFormats ? 10L : 6L);
    }
    in.skip(Math.floorMod(-length, CARD));
  }

  private static int number(byte[] card, int from, int to) {
    String digits = new String(card, from, to - from, StandardCharsets.ISO_8859_1).strip();
    if (!digits.matches("0*\\d{1,8}")) {
      throw BinaryInput.damaged("a header without its count");
    }
    return Integer.parseInt(digits);
  }

  /** The file does not count its rows. Spaces fill the last card, and are no rows. */
  private Table readRows(ReadOptions options, Remarks remarks) throws IOException {
    Selection selection =
        new Selection(
            variables.stream().map(variable -> text.padded(variable.name())).toList(),
            options,
            remarks);
    List<ColumnBuilder> values =
        IntStream.range(0, variables.size())
            .mapToObj(
                j ->
                    new ColumnBuilder(
                        selection.name(j),
                        variables.get(j).numeric() ? Column.Type.NUMBER : Column.Type.TEXT))
            .toList();
    ByteBuffer row = ByteBuffer.allocate(variables.stream().mapToInt(Variable::width).sum());
    for (boolean last = in.atEnd() || in.sees(HEADER + "MEMB"); !last; ) {
      byte[] card = in.bytes(CARD);
      last = in.atEnd() || in.sees(HEADER + "MEMB");
      int filled = CARD;
      while (last && filled > 1 && card[filled - 1] == ' ') {
        filled--;
      }
      for (int at = 0; at < filled || (at < CARD && row.position() > 0); ) {
        int part = Math.min(CARD - at, row.remaining());
        row.put(card, at, part);
        at += part;
        if (!row.hasRemaining()) {
          add(row.array(), selection, values);
          row.clear();
        }
      }
    }
    if (row.position() > 0) {
      throw new EOFException();
    }
    return selection.table(
        j -> {
          remarks.labels().putColumn(selection.name(j), text.padded(variables.get(j).label()));
          return SasFormats.dated(
              values.get(j).build(), text.padded(variables.get(j).format()), remarks);
        });
  }

  private void add(byte[] row, Selection selection, List<ColumnBuilder> values) {
    for (int j = 0, at = 0; j < values.size(); at += variables.get(j++).width()) {
      int width = variables.get(j).width();
      if (selection.reads(j) && variables.get(j).numeric()) {
        values.get(j).add(fromIbm(row, at, width));
      } else if (selection.reads(j)) {
        values.get(j).add(TextDecoder.cell(text.padded(Arrays.copyOfRange(row, at, at + width))));
      }
    }
  }

  /**
   * A sign, a power of 16 in seven bits, and a fraction in up to 56. SAS drops the bits that a
   * double has no room for. A missing value is its letter, with no fraction.
   */
  private static double fromIbm(byte[] row, int at, int width) {
    long fraction = 0;
    for (int k = 1; k < 8; k++) {
      fraction = (fraction << 8) | (k < width ? row[at + k] & 0xFF : 0);
    }
    if (fraction == 0) {
      return (row[at] & 0x7F) == 0 ? 0 : Double.NaN;
    }
    int dropped = Math.max(0, 11 - Long.numberOfLeadingZeros(fraction));
    double size =
        Math.scalb((double) (fraction >> dropped), 4 * ((row[at] & 0x7F) - 64) - 56 + dropped);
    return row[at] < 0 ? -size : size;
  }
}
