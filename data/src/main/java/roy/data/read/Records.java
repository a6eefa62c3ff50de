package roy.data.read;

import java.io.IOException;
import java.util.Arrays;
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

  final int count() {
    return count;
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
    if (length == characters.length) {
      if (length >= Limits.CELL_CHARACTERS) {
        throw new DataException(
            "Line %d: the row is longer than %,d characters. Is a closing quote missing?",
            line(), Limits.CELL_CHARACTERS);
      }
      characters = Arrays.copyOf(characters, 2 * length);
    }
    characters[length++] = c;
  }

  final void endCell() {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * Limits.columns(count));
      ends = Arrays.copyOf(ends, starts.length);
    }
    int from = cellStart;
    int to = length;
    while (from < to && isPadding(characters[from])) {
      from++;
    }
    while (to > from && isPadding(characters[to - 1])) {
      to--;
    }
    starts[count] = from;
    ends[count++] = to;
    cellStart = length;
  }

  /** Spaces of any width, the marks that editors leave, and the old DOS end of file. */
  private static boolean isPadding(char c) {
    return (c <= ' ' && (Character.isWhitespace(c) || c == 0x1A))
        || (c >= 0xA0 && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }
}
