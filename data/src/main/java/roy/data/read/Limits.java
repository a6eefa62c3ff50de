package roy.data.read;

import roy.data.DataException;
import roy.data.layout.Layout;

/** Bounds far above real use, which stop a damaged or hostile file before it fills the machine. */
final class Limits {

  static final int COLUMNS = Layout.MOST_COLUMNS;
  static final int CELL_CHARACTERS = 1 << 24;
  static final int NESTING = 300;
  static final int ROWS = 1_000_000_000;

  /** An archive may expand to this many times its size, or to {@link #FREE_EXPANSION} if more. */
  static final long EXPANSION = 1000;

  static final long FREE_EXPANSION = 256L << 20;

  private Limits() {}

  /** What a file of this size may expand to. */
  static long expanded(long size) {
    return Math.min(DataFiles.MOST_BYTES, Math.max(FREE_EXPANSION, EXPANSION * size));
  }

  static int columns(long count) {
    if (count < 0 || count > COLUMNS) {
      throw new DataException(
          "The file claims %,d columns or more, and the limit is %,d.", count, COLUMNS);
    }
    return (int) count;
  }

  static long rows(long count) {
    if (count < 0 || count > ROWS) {
      throw new DataException("The file claims %,d rows, and the limit is %,d.", count, ROWS);
    }
    return count;
  }
}
