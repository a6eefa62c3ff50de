package roy.data.read;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import roy.data.DataException;

/** The lines of a text, with any line ending. The current one is a stretch of {@link #text}. */
final class Lines {
  private final Reader reader;
  private char[] buffer = new char[1 << 16];
  private int start;
  private int end;
  private int next;
  private int limit;
  private int number;
  private boolean afterReturn;

  Lines(Reader reader) {
    this.reader = reader;
  }

  char[] text() {
    return buffer;
  }

  int start() {
    return start;
  }

  int end() {
    return end;
  }

  /** From 1. */
  int number() {
    return number;
  }

  boolean next() throws IOException {
    start = next;
    if (afterReturn && (start < limit || refill()) && buffer[start] == '\n') {
      start++;
    }
    int length = 0;
    boolean more = true;
    while (more) {
      int at = start + length;
      while (at < limit && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      length = at - start;
      more = at == limit && refill();
    }
    end = start + length;
    afterReturn = end < limit && buffer[end] == '\r';
    next = Math.min(limit, end + 1);
    if (start == limit) {
      return false;
    }
    if (++number == 1 && buffer[start] == '\uFEFF') {
      start++;
    }
    return true;
  }

  /** Passes over lines up to this one. */
  void skipTo(int line) throws IOException {
    boolean more = true;
    while (more && number < line) {
      more = next();
    }
  }

  /** Moves the current line to the front, and reads on behind it. */
  private boolean refill() throws IOException {
    limit -= start;
    System.arraycopy(buffer, start, buffer, 0, limit);
    start = 0;
    if (limit == buffer.length) {
      if (limit > Limits.CELL_CHARACTERS) {
        throw new DataException(
            "Line %d is longer than the limit of %,d characters.",
            number + 1, Limits.CELL_CHARACTERS);
      }
      buffer = Arrays.copyOf(buffer, Math.min(2 * limit, Limits.CELL_CHARACTERS + 1));
    }
    int count = reader.read(buffer, limit, buffer.length - limit);
    limit += Math.max(0, count);
    return count > 0;
  }
}
