package roy.data.read;

import java.io.IOException;
import java.io.Reader;
import java.util.function.IntConsumer;
import roy.data.DataException;

/** Splits text into rows and cells as RFC 4180 does, with any line ending and any delimiter. */
final class DelimitedRecords extends Records {
  /** As a delimiter, stands for any run of spaces and tabs. */
  static final char WHITESPACE = ' ';

  /**
   * How cells are written.
   *
   * @param multiline whether a quoted cell may run over lines; if not, a quote that stays open is a
   *     plain character
   * @param backslashes whether a backslash escapes a quote, as in R's write.table
   */
  record Dialect(char delimiter, boolean multiline, boolean backslashes) {}

  private final Lines lines;
  private final Dialect dialect;
  private final char delimiter;
  private final IntConsumer swallowing;
  private int at;
  private int line;

  /** The fewest cells that a line of the current row would have without its quotes. */
  private int fewestCells;

  /** {@code swallowing} is told the line of a quote whose cell looks like a run of whole rows. */
  DelimitedRecords(Reader reader, Dialect dialect, IntConsumer swallowing) {
    this.lines = new Lines(reader);
    this.dialect = dialect;
    this.delimiter = dialect.delimiter();
    this.swallowing = swallowing;
  }

  @Override
  int line() {
    return line;
  }

  /** Passes over lines without parsing them, since a title may hold a lone quote. */
  void skipLines(int count) throws IOException {
    lines.skipTo(count);
  }

  @Override
  boolean next() throws IOException {
    if (!lines.next()) {
      return false;
    }
    clear();
    line = lines.number();
    if (delimiter != WHITESPACE && split(lines.text(), lines.start(), lines.end(), delimiter)) {
      return true;
    }
    at = lines.start();
    fewestCells = Integer.MAX_VALUE;
    while (readCell() && at < lines.end()) {
      at++;
    }
    if (lines.number() > line && count() > 1 && Math.min(fewestCells, cellsOfLine()) >= count()) {
      swallowing.accept(line);
    }
    return true;
  }

  /** Stops at the delimiter or the end of the line. False if only spaces were left. */
  private boolean readCell() throws IOException {
    char[] text = lines.text();
    int end = lines.end();
    while (at < end && (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t'))) {
      at++;
    }
    if (delimiter == WHITESPACE && at == end) {
      return false;
    }
    if (at < end && text[at] == '"' && (dialect.multiline() || closesOnItsLine())) {
      readQuoted();
      text = lines.text();
      end = lines.end();
    }
    int from = at;
    for (; at < end && !isDelimiter(text[at]); at++) {
      if (text[at] == 0) {
        throw new DataException(
            "Line %d holds a zero byte, so the file is not text, and is in no format that Roy knows.",
            line);
      }
    }
    append(text, from, at);
    endCell();
    return true;
  }

  private boolean closesOnItsLine() {
    char[] text = lines.text();
    for (int k = at + 1; k < lines.end(); k++) {
      if (text[k] == '"' && (++k == lines.end() || text[k] != '"')) {
        return k == lines.end() || isDelimiter(text[k]) || text[k] == ' ';
      }
    }
    return false;
  }

  private void readQuoted() throws IOException {
    int opened = lines.number();
    for (at++; ; ) {
      if (at == lines.end()) {
        fewestCells = Math.min(fewestCells, cellsOfLine());
        if (!lines.next()) {
          throw new DataException(
              "Line %d: a quote opens here and never closes. Check that the file is whole. If the quote is part of a value, set multiline = false.",
              opened);
        }
        at = lines.start();
        append('\n');
        continue;
      }
      char c = lines.text()[at++];
      boolean quoteFollows = at < lines.end() && lines.text()[at] == '"';
      if (quoteFollows && (c == '"' || (c == '\\' && dialect.backslashes()))) {
        append(lines.text()[at++]);
      } else if (c == '"') {
        break;
      } else {
        append(c);
      }
    }
    if (lines.number() > opened
        && at < lines.end()
        && !isDelimiter(lines.text()[at])
        && lines.text()[at] != ' ') {
      throw new DataException(
          "Line %d: a quote opens here and closes in the middle of a cell on line %d. If quotes are part of the values, set multiline = false.",
          opened, lines.number());
    }
  }

  private int cellsOfLine() {
    int cells = 1;
    for (int k = lines.start(); k < lines.end(); k++) {
      cells += lines.text()[k] == delimiter ? 1 : 0;
    }
    return cells;
  }

  private boolean isDelimiter(char c) {
    return c == delimiter || (c == '\t' && delimiter == WHITESPACE);
  }
}
