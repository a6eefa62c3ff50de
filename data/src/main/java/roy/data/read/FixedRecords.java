package roy.data.read;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.layout.Field;
import roy.data.layout.Layout;

/**
 * Cuts the lines of a fixed-width file into cells. Positions count bytes, as in Stata, SAS and
 * SPSS.
 */
final class FixedRecords extends Records {
  private static final String MARK = "\u00EF\u00BB\u00BF";

  /** The latest line of one kind. */
  private static final class Slot {
    char[] text = new char[0];
    int length = -1;
    int line;

    /** Whether it has bytes beyond ASCII that are yet to be decoded. */
    boolean encoded;

    boolean used = true;

    String cut(Field field) {
      int from = Math.min(length, field.from() - 1);
      return new String(text, from, Math.min(length, field.to()) - from).strip();
    }
  }

  private final Lines lines;
  private final Layout layout;
  private final Hierarchy hierarchy;
  private final Selection selection;
  private final Optional<TextDecoder> decoder;
  private final Remarks remarks;
  private final Field[] fields;
  private final Slot[] slots;
  private final Slot[] slotOfField;
  private final int[] lengths;
  private final boolean[] implied;
  private final Optional<Field> typeField;
  private final Map<Integer, List<Field>> keys = new TreeMap<>();
  private final Slot spare = new Slot();
  private int nextSlot;
  private int childless;
  private int rows;
  private boolean cutWarned;
  private boolean countWarned;

  /** Of the latest line whose letters were all one byte. */
  private int plainLength = -1;

  /** Without a decoder the lines are characters already. */
  FixedRecords(
      Lines lines,
      Layout layout,
      Hierarchy hierarchy,
      Selection selection,
      Optional<TextDecoder> decoder,
      Remarks remarks) {
    this.lines = lines;
    this.layout = layout;
    this.hierarchy = hierarchy;
    this.selection = selection;
    this.decoder = decoder;
    this.remarks = remarks;
    fields = hierarchy.fields().toArray(Field[]::new);
    slots = Stream.generate(Slot::new).limit(hierarchy.slotCount()).toArray(Slot[]::new);
    slotOfField =
        IntStream.range(0, fields.length)
            .mapToObj(j -> slots[hierarchy.slotOf(j)])
            .toArray(Slot[]::new);
    lengths = IntStream.range(0, slots.length).map(hierarchy::length).toArray();
    implied = new boolean[fields.length];
    typeField = hierarchy.typeField();
    hierarchy.above().forEach(slot -> keys.put(slot, hierarchy.keys(slot)));
  }

  @Override
  int line() {
    return lines.number();
  }

  @Override
  boolean isStoredNumber(int cell) {
    return implied[cell];
  }

  @Override
  boolean next() throws IOException {
    while (lines.next()) {
      int length = lines.end() - lines.start();
      if (nextSlot == 0 && (length == 0 || (length == 1 && lines.text()[lines.start()] == 0x1A))) {
        continue;
      }
      int slot = typeField.isPresent() ? typeOfLine(typeField.get()) : nextSlot;
      nextSlot = typeField.isPresent() ? 0 : (slot + 1) % slots.length;
      childless += keys.containsKey(slot) && !slots[slot].used ? 1 : 0;
      take(slots[slot], lengths[slot]);
      checkLength(slots[slot], lengths[slot]);
      if (slot == hierarchy.rowSlot()) {
        keys.forEach(this::checkKeys);
        cutRow();
        return true;
      }
    }
    finish();
    return false;
  }

  private void finish() {
    if (nextSlot != 0) {
      throw new DataException(
          "The file ends in the middle of a row of %d lines. Check that it is whole, and that the codebook is its own.",
          slots.length);
    }
    if (rows == 0) {
      throw new DataException("The file has no rows.");
    }
    if (rows == 1 && slots.length == 1 && slots[0].length >= 2 * lengths[0]) {
      remarks.warn(
          "The file is one line, much longer than the codebook's. If its rows have no line ends between them, add those.");
    }
    childless += (int) keys.keySet().stream().filter(slot -> !slots[slot].used).count();
    if (childless > 0) {
      remarks.warn(
          "No row stands under "
              + Numbers.count(childless, "record")
              + " of a higher type, left out. Choose that type with record to read them.");
    }
  }

  private int typeOfLine(Field field) {
    take(spare, 0);
    String code = spare.cut(field);
    for (int k = 0; k < slots.length; k++) {
      if (layout.types().get(k).code().equals(code)) {
        return k;
      }
    }
    throw new DataException(
        "Line %d is a record of the type \"%s\", which the codebook does not have. Check that the codebook is this file's own.",
        line(), code);
  }

  /** A line that has the codebook's length only as letters was padded by letters. */
  private void take(Slot slot, int expected) {
    int from =
        lines.start()
            + (line() == 1
                    && new String(
                            lines.text(), lines.start(), Math.min(3, lines.end() - lines.start()))
                        .equals(MARK)
                ? 3
                : 0);
    slot.length = lines.end() - from;
    slot.line = line();
    slot.used = false;
    if (slot.text.length < slot.length) {
      slot.text = new char[slot.length];
    }
    System.arraycopy(lines.text(), from, slot.text, 0, slot.length);
    int bits = 0;
    for (int k = 0; k < slot.length; k++) {
      bits |= slot.text[k];
    }
    slot.encoded = bits > 127 && decoder.isPresent();
    if (slot.encoded && slot.length != expected && expected > 0) {
      String letters = decode(slot, 0, slot.length);
      if (letters.length() == expected
          || (letters.length() == plainLength && slot.length != plainLength)) {
        slot.text = letters.toCharArray();
        slot.length = letters.length();
        slot.encoded = false;
      } else if (letters.length() < slot.length && slot.length != plainLength && !countWarned) {
        countWarned = true;
        remarks.warn(
            "Line "
                + line()
                + " has letters of several bytes, and its length does not show whether positions count bytes or letters. They are taken to count bytes.");
      }
    } else if (expected > 0) {
      plainLength = slot.length;
    }
  }

  private String decode(Slot slot, int from, int to) {
    return decoder
        .orElseThrow()
        .decode(new String(slot.text, from, to - from).getBytes(StandardCharsets.ISO_8859_1));
  }

  private void checkLength(Slot slot, int expected) {
    if (layout.exact()
        && slot.length != expected
        && !new String(
                slot.text, Math.min(expected, slot.length), Math.max(0, slot.length - expected))
            .isBlank()) {
      throw wrongLength(slot, expected);
    }
  }

  private static DataException wrongLength(Slot slot, int expected) {
    return new DataException(
        "Line %d has %,d characters, where the codebook has %,d. Check that the file is whole, and that the codebook is its own.",
        slot.line, slot.length, expected);
  }

  private void checkKeys(int upper, List<Field> shared) {
    Slot own = slots[hierarchy.rowSlot()];
    if (slots[upper].length < 0
        || shared.stream().anyMatch(key -> !own.cut(key).equals(slots[upper].cut(key)))) {
      throw new DataException(
          "Line %d does not stand under its own record of the type %s. The file must be in the order in which it came.",
          line(), layout.types().get(upper).name());
    }
    slots[upper].used = true;
  }

  private void cutRow() {
    clear();
    Limits.rows(++rows);
    for (int j = 0; j < fields.length; j++) {
      Field field = fields[j];
      Slot slot = slotOfField[j];
      int from = Math.min(slot.length, field.from() - 1);
      int to = Math.min(slot.length, field.to());
      if (to < field.to() && !field.text()) {
        endsEarly(field, slot, from < to, lengths[hierarchy.slotOf(j)]);
      }
      if (selection.reads(j)) {
        implied[j] = field.decimals() > 0 && appendScaled(slot.text, from, to, field.decimals());
        if (!implied[j] && slot.encoded) {
          append(decode(slot, from, to));
        } else if (!implied[j]) {
          append(slot.text, from, to);
        }
      }
      endCell();
    }
  }

  /**
   * Editors trim the spaces of missing values at the end of a line, but never a number's digits.
   */
  private void endsEarly(Field field, Slot slot, boolean within, int expected) {
    if (layout.exact()) {
      throw wrongLength(slot, expected);
    }
    if (within && !cutWarned && !slot.cut(field).isEmpty()) {
      cutWarned = true;
      remarks.warn(
          "Line "
              + slot.line
              + " ends within column \""
              + field.name()
              + "\", whose number may be cut short. Check that the file is whole, and that the positions are its own.");
    }
  }

  /** Writes the point into a whole number. Any other cell is left as it is. */
  private boolean appendScaled(char[] text, int start, int end, int decimals) {
    int from = start;
    int to = end;
    while (from < to && text[from] == ' ') {
      from++;
    }
    while (to > from && text[to - 1] == ' ') {
      to--;
    }
    int digits = from < to && (text[from] == '-' || text[from] == '+') ? from + 1 : from;
    boolean whole = digits < to;
    for (int k = digits; k < to; k++) {
      whole &= text[k] >= '0' && text[k] <= '9';
    }
    if (whole) {
      int point = Math.max(digits, to - decimals);
      append(text, from, point);
      append('.');
      for (int k = to - point; k < decimals; k++) {
        append('0');
      }
      append(text, point, to);
    }
    return whole;
  }
}
