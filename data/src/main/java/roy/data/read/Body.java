package roy.data.read;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import roy.data.DataException;
import roy.data.Numbers;

/**
 * Picks a table's rows from what stands below its header: not empty rows, the header again, or
 * notes at the foot.
 */
final class Body {
  private static final int MOST_NOTES = 100;
  private static final Pattern NOTE =
      Pattern.compile(
          "(?is)((data )?sources?|(foot)?notes?|quelle|fuente|anmerkung\\w*)\\b[^:]{0,20}:.*|[*#†‡©]+\\s*\\p{L}+\\s.*");
  private static final Pattern SENTENCE = Pattern.compile("(?s)\\S+\\s+\\S+\\s+\\S+\\s+\\S.*");

  /** A row that may be the first of the notes. */
  private record Held(Records row, boolean afterGap) {}

  private final Header header;
  private final int named;
  private final int footer;
  private final Remarks remarks;
  private final Consumer<Records> table;
  private final Deque<Held> held = new ArrayDeque<>();
  private int repeats;
  private long rows;
  private String lastStart = "";

  /** Whether a row of the table has had few cells, so that a note cannot be told by that. */
  private boolean sparseRows;

  /** {@code footer} is the number of rows of notes, or -1 to find them. */
  Body(Header header, int footer, Remarks remarks, Consumer<Records> table) {
    this.header = header;
    this.named = new Header.Row(0, header.names()).reach();
    this.footer = footer;
    this.remarks = remarks;
    this.table = table;
  }

  /** {@code isNumeric} tells of a column whether it has held only numbers so far. */
  void read(Records records, IntPredicate isNumeric) throws IOException {
    boolean gap = false;
    while (records.next()) {
      gap |= records.followsGap();
      if (records.filled() == 0) {
        gap = true;
        continue;
      }
      if (repeatsHeader(records)) {
        repeats++;
      } else if (footer > 0 || (footer < 0 && mayBeNote(records, gap))) {
        held.add(new Held(records.copy(), gap));
        release(footer > 0 ? footer : MOST_NOTES);
      } else {
        release(0);
        accept(records);
      }
      gap = false;
    }
    if (footer < 0) {
      dropNotes(isNumeric);
    }
    if (repeats > 0) {
      remarks.warn(
          "The header is repeated on " + Numbers.count(repeats, "line") + " below it, left out.");
    }
    if (footer < 0 && lastStart.matches("(?i)(grand )?totals?:?")) {
      remarks.warn(
          "The last row starts with \""
              + lastStart
              + "\". If it sums the others, set footer to the number of rows from there on; or else to that of the notes, or 0.");
    }
  }

  private boolean repeatsHeader(Records row) {
    if (named == 0
        || row.filled() != named
        || row.end(named - 1) - row.start(named - 1) != header.names().get(named - 1).length()) {
      return false;
    }
    for (int j = named - 1; j >= 0; j--) {
      if (!row.holds(j, header.names().get(j))) {
        return false;
      }
    }
    return named > 1;
  }

  private boolean mayBeNote(Records row, boolean afterGap) {
    if (named < 2 || rows == 0) {
      return false;
    }
    if (isSparse(row)) {
      return row.texts().stream().noneMatch(NumberSyntax::isNumber);
    }
    boolean ragged = row.count() < named || row.filled() > header.names().size();
    return (afterGap || ragged || !held.isEmpty())
        && (NOTE.matcher(row.text(0)).matches()
            || (ragged && SENTENCE.matcher(row.text(0)).matches()));
  }

  private boolean isSparse(Records row) {
    int left = Math.max(1, Math.min(3, named / 3));
    for (int j = 0; j < row.count() && left >= 0; j++) {
      left -= row.start(j) < row.end(j) ? 1 : 0;
    }
    return left >= 0;
  }

  /**
   * The notes start after an empty row if there is one, or else where the short rows do, if any of
   * them cannot be data.
   */
  private void dropNotes(IntPredicate isNumeric) {
    while (held.stream().anyMatch(Held::afterGap)
        && !held.element().afterGap()
        && !isNote(held.element().row(), isNumeric)) {
      accept(held.remove().row());
    }
    if (held.isEmpty()) {
      return;
    }
    Records first = held.element().row();
    String start = first.texts().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
    String where = "line " + first.line() + " (\"" + CellColumn.Sighting.shortened(start) + "\")";
    if ((held.element().afterGap() && !sparseRows)
        || held.stream().anyMatch(own -> isNote(own.row(), isNumeric))) {
      remarks.warn(
          "What stands from "
              + where
              + " on is taken to be notes, and left out. Set footer = "
              + held.size()
              + " to confirm, or 0 if it is data.");
    } else {
      if (!sparseRows && named > 2) {
        remarks.warn(
            "The rows from "
                + where
                + " on are nearly empty, and are read as data. Set footer = "
                + held.size()
                + " if they are notes, or 0 to confirm.");
      }
      release(0);
    }
  }

  private boolean isNote(Records row, IntPredicate isNumeric) {
    for (int j = 0; j < row.filled(); j++) {
      String cell = row.text(j);
      boolean prose = SENTENCE.matcher(cell).matches();
      if (NOTE.matcher(cell).matches()
          || (prose && (row.count() < named || !sparseRows))
          || (!cell.isEmpty()
              && !CellColumn.isMissingWord(cell)
              && (j >= header.names().size() || isNumeric.test(j)))) {
        return true;
      }
    }
    return false;
  }

  private void release(int kept) {
    while (held.size() > kept) {
      accept(held.remove().row());
    }
  }

  private void accept(Records row) {
    int width = header.names().size();
    if (row.filled() > width || row.count() < named) {
      throw new DataException(
          "Line %d has %s, but the file has %s. %s",
          row.line(),
          Numbers.count(row.count(), "cell"),
          Numbers.count(named, "column"),
          row.filled() > width
              ? "Put quotes round a value that holds the delimiter."
              : "Complete the line; or if it is a note at the foot, set footer to the number of such rows.");
    }
    Limits.rows(++rows);
    sparseRows = sparseRows || isSparse(row);
    lastStart =
        row.end(0) > row.start(0) && "TtGg".indexOf(row.characters()[row.start(0)]) >= 0
            ? row.text(0)
            : "";
    table.accept(row);
  }
}
