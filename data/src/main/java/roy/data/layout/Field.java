package roy.data.layout;

import java.io.Serializable;
import java.util.List;
import roy.data.DataException;

/**
 * A column of a fixed-width file.
 *
 * @param line which of a row's lines it is on, from 1
 * @param from its first position, from 1; or 0 if the file's cells are separated by spaces
 * @param to its last position
 * @param decimals how many of its digits stand after a decimal point that is not written
 * @param records the types of record that have it; none in a rectangular file
 */
public record Field(
    String name, int line, int from, int to, boolean text, int decimals, List<String> records)
    implements Serializable {
  /** No line of a file is longer. */
  public static final int LAST_POSITION = 1 << 24;

  public static final int MOST_LINES = 10_000;
  public static final int MOST_DECIMALS = 30;

  public Field {
    if (from < 0
        || to < from
        || to > LAST_POSITION
        || line < 1
        || line > MOST_LINES
        || decimals < 0
        || decimals > MOST_DECIMALS) {
      throw new DataException(
          "Column \"%s\" cannot lie at positions %d to %d of line %d, with %d decimals.",
          name, from, to, line, decimals);
    }
  }
}
