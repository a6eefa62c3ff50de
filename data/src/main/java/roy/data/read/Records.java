package roy.data.read;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import roy.data.DataException;

/** Rows of cells, read one at a time. A cell is a stretch of {@link #characters}, trimmed. */
abstract class Records {
  private char[] characters = new char[256];
  private int length;
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private int count;
  private int cellStart;

  /** Moves to the next row; false at the end. */
  abstract boolean next() throws IOException;

  /** The line on which the current row starts. */
  abstract int line();

  /**
   * Whether a cell was stored as a number, so that its spelling says nothing of the decimal mark.
   */
  boolean isStoredNumber(int cell) {
    return false;
  }

  /** Whether the file says which cells are text, as a workbook does. */
  boolean declaresText() {
    return false;
  }

  /** Whether empty rows that are not stored lie above this one. */
  boolean followsGap() {
    return false;
  }

  final int count() {
    return count;
  }

  /** Of the characters that the row takes. */
  final int length() {
    return length;
  }

  final char[] characters() {
    return characters;
  }

  final int start(int cell) {
    return starts[cell];
  }

  final int end(int cell) {
    return ends[cell];
  }

  final String text(int cell) {
    return new String(characters, starts[cell], ends[cell] - starts[cell]);
  }

  final boolean holds(int cell, String text) {
    boolean same = ends[cell] - starts[cell] == text.length();
    for (int k = 0; same && k < text.length(); k++) {
      same = characters[starts[cell] + k] == text.charAt(k);
    }
    return same;
  }

  final List<String> texts() {
    return IntStream.range(0, count).mapToObj(this::text).toList();
  }

  /** The number of cells up to the last that is not empty. */
  final int filled() {
    int filled = count;
    while (filled > 0 && starts[filled - 1] == ends[filled - 1]) {
      filled--;
    }
    return filled;
  }

  final void clear() {
    length = 0;
    count = 0;
    cellStart = 0;
  }

  final void append(char c) {
    makeRoom(1);
    characters[length++] = c;
  }

  final void append(char[] text, int from, int to) {
    makeRoom(to - from);
    System.arraycopy(text, from, characters, length, to - from);
    length += to - from;
  }

  final void append(String text) {
    makeRoom(text.length());
    text.getChars(0, text.length(), characters, length);
    length += text.length();
  }

  private void makeRoom(int more) {
    if (more > characters.length - length) {
      if (more > Limits.CELL_CHARACTERS - length) {
        throw new DataException(
            "Line %d: the row is longer than %,d characters. Is a closing quote missing?",
            line(), Limits.CELL_CHARACTERS);
      }
      characters = Arrays.copyOf(characters, Math.min(Limits.CELL_CHARACTERS, 2 * (length + more)));
    }
  }

  /** The current row, which stays as it is when this moves on. */
  final Records copy() {
    int ownLine = line();
    boolean declares = declaresText();
    BitSet stored = new BitSet();
    Records copy =
        new Records() {
          @Override
          boolean next() {
            return false;
          }

          @Override
          int line() {
            return ownLine;
          }

          @Override
          boolean declaresText() {
            return declares;
          }

          @Override
          boolean isStoredNumber(int cell) {
            return stored.get(cell);
          }
        };
    for (int cell = 0; cell < count; cell++) {
      stored.set(cell, isStoredNumber(cell));
      copy.append(characters, starts[cell], ends[cell]);
      copy.endCell();
    }
    return copy;
  }

  final void endCell() {
    endCell(length, length);
  }

  private void endCell(int end, int next) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, Math.min(Limits.COLUMNS, 2 * Limits.columns(count + 1L)));
      ends = Arrays.copyOf(ends, starts.length);
    }
    int from = cellStart;
    int to = end;
    while (from < to && isPadding(characters[from])) {
      from++;
    }
    while (to > from && isPadding(characters[to - 1])) {
      to--;
    }
    starts[count] = from;
    ends[count++] = to;
    cellStart = next;
  }

  /**
   * Makes a line the row, if it has nothing but the delimiter that means anything: no quote, and no
   * zero byte.
   */
  final boolean split(char[] text, int from, int to, char delimiter) {
    append(text, from, to);
    char[] own = characters;
    int size = length;
    for (int k = 0; k < size; k++) {
      char c = own[k];
      if (c == delimiter) {
        endCell(k, k + 1);
      } else if (c == '"' || c == 0) {
        clear();
        return false;
      }
    }
    endCell();
    return true;
  }

  /** Spaces of any width, the marks that editors leave, and the old DOS end of file. */
  private static boolean isPadding(char c) {
    return (c <= ' ' && (Character.isWhitespace(c) || c == 0x1A))
        || (c >= 0xA0 && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }
}
