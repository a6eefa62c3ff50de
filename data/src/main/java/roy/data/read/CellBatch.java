package roy.data.read;

import java.util.Arrays;

/** Copies of some rows, from which each column can then take its cells on any core. */
final class CellBatch {

  /** It stays within a core's cache. */
  private static final int CELLS = 1 << 16;

  private static final int FEWEST_ROWS = 64;
  private static final int MOST_CHARACTERS = 1 << 22;

  private final int[] read;
  private final int[] lines;
  private final int[] starts;
  private final int[] ends;
  private final boolean[] stored;
  private char[] characters = new char[1 << 12];
  private int length;
  private int rows;
  private boolean declaresText;

  /** Takes the places of the cells that are read. */
  CellBatch(int[] read) {
    this.read = read;
    lines = new int[Math.max(FEWEST_ROWS, CELLS / Math.max(1, read.length))];
    starts = new int[lines.length * read.length];
    ends = new int[starts.length];
    stored = new boolean[starts.length];
  }

  void add(Records row) {
    int size = row.length();
    if (size > characters.length - length) {
      characters = Arrays.copyOf(characters, 2 * (length + size));
    }
    System.arraycopy(row.characters(), 0, characters, length, size);
    for (int k = 0; k < read.length; k++) {
      int cell = cell(rows, k);
      boolean present = read[k] < row.count();
      starts[cell] = present ? length + row.start(read[k]) : 0;
      ends[cell] = present ? length + row.end(read[k]) : 0;
      stored[cell] = present && row.isStoredNumber(read[k]);
    }
    declaresText = row.declaresText();
    length += size;
    lines[rows++] = row.line();
  }

  boolean isFull() {
    return rows == lines.length || length > MOST_CHARACTERS;
  }

  void clear() {
    rows = 0;
    length = 0;
  }

  int rows() {
    return rows;
  }

  int cell(int row, int column) {
    return row * read.length + column;
  }

  int line(int row) {
    return lines[row];
  }

  char[] characters() {
    return characters;
  }

  int start(int cell) {
    return starts[cell];
  }

  int end(int cell) {
    return ends[cell];
  }

  String text(int cell) {
    return new String(characters, starts[cell], ends[cell] - starts[cell]);
  }

  boolean isStoredNumber(int cell) {
    return stored[cell];
  }

  boolean declaresText() {
    return declaresText;
  }
}
