package roy.data.read;

import java.io.IOException;
import java.io.Reader;
import roy.data.DataException;

/** Splits text into rows and cells as RFC 4180 does, with any line ending and any delimiter. */
final class DelimitedRecords extends Records {
  /** As a delimiter, stands for any run of spaces and tabs. */
  static final char WHITESPACE = ' ';

  private static final int END = -1;

  private final Reader reader;
  private final char delimiter;
  private final char[] buffer = new char[1 << 16];
  private int position;
  private int limit;
  private int nextLine = 1;
  private int line;

  DelimitedRecords(Reader reader, char delimiter) throws IOException {
    this.reader = reader;
    this.delimiter = delimiter;
    if (peek() == '\uFEFF') {
      position++;
    }
  }

  @Override
  int line() {
    return line;
  }

  /** Passes over lines without parsing them, since a title may hold a lone quote. */
  void skipLines(int lines) throws IOException {
    while (nextLine <= lines && peek() != END) {
      if (isLineEnd(peek())) {
        endLine();
      } else {
        position++;
      }
    }
  }

  @Override
  boolean next() throws IOException {
    if (peek() == END) {
      return false;
    }
    clear();
    line = nextLine;
    while (true) {
      while (peek() == ' ' || (peek() == '\t' && delimiter != '\t')) {
        position++;
      }
      if (delimiter == WHITESPACE && isLineEnd(peek())) {
        break;
      }
      if (peek() == '"') {
        readQuoted();
      }
      for (int c = peek(); !isDelimiter(c) && !isLineEnd(c); c = peek()) {
        if (c == 0) {
          throw new DataException(
              "Line %d holds a zero byte: the file is damaged, or in no format that Roy reads.",
              line);
        }
        append((char) c);
        position++;
      }
      endCell();
      if (isLineEnd(peek())) {
        break;
      }
      position++;
    }
    endLine();
    return true;
  }

  private void readQuoted() throws IOException {
    position++;
    while (true) {
      int c = peek();
      if (c == END) {
        throw new DataException(
            "Line %d: a quote opens here and never closes. Close it, or check that the file is whole.",
            line);
      }
      if (isLineEnd(c)) {
        endLine();
        append('\n');
        continue;
      }
      position++;
      if (c == '"') {
        if (peek() != '"') {
          break;
        }
        position++;
      }
      append((char) c);
    }
    // Two stray quotes would otherwise swallow the rows between them.
    if (nextLine > line && !isDelimiter(peek()) && !isLineEnd(peek()) && peek() != ' ') {
      throw new DataException(
          "Line %d: a quote opens here and closes in the middle of a cell on line %d. Double any"
              + " quote that is part of a value.",
          line, nextLine);
    }
  }

  private boolean isDelimiter(int c) {
    return c == delimiter || (c == '\t' && delimiter == WHITESPACE);
  }

  private static boolean isLineEnd(int c) {
    return c == '\n' || c == '\r' || c == END;
  }

  private void endLine() throws IOException {
    if (peek() == '\r') {
      position++;
    }
    if (peek() == '\n') {
      position++;
    }
    nextLine++;
  }

  private int peek() throws IOException {
    if (position == limit) {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
      if (limit == 0) {
        return END;
      }
    }
    return buffer[position];
  }
}
