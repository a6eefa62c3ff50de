package roy.data.read;

import java.io.Closeable;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.BitSet;
import java.util.Set;
import java.util.regex.Pattern;
import roy.data.Dates;
import roy.data.Numbers;
import roy.data.Table;

/** A sheet's rows, with dates written as ISO text. */
abstract class SheetRecords extends Records implements Closeable {
  /** The built-in number formats that show a date. */
  private static final Set<Integer> DATE_FORMATS =
      Set.of(
          14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58,
          71, 72, 73, 74, 77, 81);

  /**
   * Quoted text, colours and locales, and the character after a backslash or a sign for padding.
   */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*\"|\\[[^\\]]*]|[\\\\_*].|(?i:general)");

  private final LocalDateTime epoch;
  private final BitSet stored = new BitSet();
  private int firstLine;
  private int width;
  private int line;
  private boolean gap;

  SheetRecords(boolean from1904) {
    epoch = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
  }

  /** Puts the next row's cells from left to right, and gives its number; or 0 at the end. */
  abstract int readRow();

  /** Starts at a line, and fills rows up to a width. */
  final SheetRecords from(int first, int cells) {
    firstLine = first;
    width = cells;
    return this;
  }

  /**
   * Whether a format shows a day, a month or a year (ECMA-376, part 1, 18.8.31). One with places
   * for digits shows an amount.
   */
  static boolean isDate(int id, String format) {
    String signs = Table.fold(LITERAL.matcher(format).replaceAll("")).replaceAll("s[.,]0+", "s");
    return format.isEmpty()
        ? DATE_FORMATS.contains(id)
        : signs.matches("(?s).*([dy]|mmm).*") && !signs.matches("(?s)[^;]*[0#?].*");
  }

  @Override
  final int line() {
    return line;
  }

  @Override
  final boolean declaresText() {
    return true;
  }

  @Override
  final boolean followsGap() {
    return gap;
  }

  @Override
  final boolean isStoredNumber(int cell) {
    return stored.get(cell);
  }

  @Override
  final boolean next() {
    do {
      clear();
      stored.clear();
      int number = readRow();
      if (number <= 0) {
        return false;
      }
      gap = number > line + 1;
      line = number;
    } while (line < firstLine);
    padTo(width);
    return true;
  }

  private void padTo(int cells) {
    while (count() < cells) {
      endCell();
    }
  }

  final void putText(int column, String text) {
    if (column < count()) {
      throw BinaryInput.damaged("cells out of their order");
    }
    padTo(column);
    append(text.equals("#N/A") ? "" : text);
    endCell();
  }

  final void putNumber(int column, double value, boolean date) {
    stored.set(column);
    if (!date || !(value >= 1 && value < 3e6)) {

      putText(column, Numbers.exact(value));
      return;
    }
    // Excel takes 1900 for a leap year, which shifts the days before March.
    double days = value + (value < 61 && epoch.getYear() == 1899 ? 1 : 0);
    LocalDateTime time =
        epoch.plus(Duration.ofMillis(Math.round(days * 1000 * Dates.SECONDS_PER_DAY)));
    putText(column, value == Math.rint(value) ? time.toLocalDate().toString() : time.toString());
  }
}
