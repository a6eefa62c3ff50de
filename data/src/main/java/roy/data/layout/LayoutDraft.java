package roy.data.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import roy.data.DataException;
import roy.data.Labels;

/**
 * A layout while a set-up file is being read, with the pointer that formats move along the line.
 */
final class LayoutDraft {
  private static final Pattern NUMBERED = Pattern.compile("(.*?)(\\d{1,8})");

  final List<Field> fields = new ArrayList<>();
  final Labels labels = new Labels();
  boolean marksMissing;
  private boolean renames;
  private final Set<String> changes = new TreeSet<>();
  int lines = 1;
  int skip;
  int column = 1;
  private int line = 1;

  int line() {
    return line;
  }

  void moveToLine(int number) {
    line = number;
    lines = Math.max(lines, number);
    column = 1;
  }

  /** Columns that share some positions equally. */
  void add(List<String> names, int from, int to, boolean text, int decimals) {
    int width = (to - from + 1) / names.size();
    if (from < 1 || width < 1 || width * names.size() != to - from + 1) {
      throw new DataException(
          "The codebook puts %s at positions %d to %d, which cannot be.",
          String.join(", ", names), from, to);
    }
    column = from;
    names.forEach(name -> add(name, width, text, decimals));
  }

  /** A column at the pointer. */
  void add(String name, int width, boolean text, int decimals) {
    limit(fields.size() + 1L);
    fields.add(
        new Field(name, line, column, column + width - 1, text, text ? 0 : decimals, List.of()));
    column += width;
  }

  /** The names from x1 to x5. */
  static List<String> range(String first, String last) {
    Matcher from = NUMBERED.matcher(first);
    Matcher to = NUMBERED.matcher(last);
    if (!from.matches()
        || !to.matches()
        || !from.group(1).equalsIgnoreCase(to.group(1))
        || Integer.parseInt(to.group(2)) < Integer.parseInt(from.group(2))) {
      throw new DataException(
          "The codebook's names from %s to %s are not numbered in order.", first, last);
    }
    int start = Integer.parseInt(from.group(2));
    int end = Integer.parseInt(to.group(2));
    limit(end - start + 1L);
    return IntStream.rangeClosed(start, end)
        .mapToObj(
            k -> from.group(1) + String.format(Locale.ROOT, "%0" + from.group(2).length() + "d", k))
        .toList();
  }

  static void limit(long columns) {
    if (columns > Layout.MOST_COLUMNS) {
      throw new DataException(
          "The codebook has more columns than the limit of %,d.", Layout.MOST_COLUMNS);
    }
  }

  /** Notes a command that changes values or drops rows. */
  void changes(String command) {
    changes.add(command);
  }

  /** Notes a command that renames columns, after which no label is sure of its column. */
  void renames(String command) {
    renames = true;
    changes(command);
  }

  Layout build() {
    if (fields.isEmpty()) {
      throw new DataException("The codebook lists no columns.");
    }
    if (lines > Field.MOST_LINES) {
      throw new DataException(
          "The codebook has more lines to a row than the limit of %,d.", Field.MOST_LINES);
    }
    return new Layout(
        List.copyOf(fields),
        lines,
        skip,
        false,
        List.of(),
        "",
        renames ? new Labels() : labels,
        marksMissing,
        changes.isEmpty()
            ? List.of()
            : List.of(
                "The codebook changes the data with "
                    + String.join(", ", changes)
                    + ", which Roy does not follow. Make those changes in SQL, and take them out of the codebook."));
  }
}
