package roy.data;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The values of a column as runs of packed rows. All but the first few are in the {@link Spool}.
 * Runs are added only while the column is being made.
 */
final class PackedValues {

  static final int MOST_RUN_ROWS = 1 << 16;

  /** The columns of a wide, short table are cheaper to hold than to read back. */
  private static final int MOST_IN_HEAP = 32 << 10;

  /** Some rows in the form of {@link RunCodec}. */
  record Run(int rows, Supplier<byte[]> bytes) {}

  private final boolean text;
  private final List<Run> runs = new ArrayList<>();
  private int size;
  private long bytes;

  /** Lets the stages that read one column share its array, while there is memory to spare. */
  private SoftReference<@Nullable Values> unpacked = new SoftReference<>(null);

  PackedValues(boolean text) {
    this.text = text;
  }

  static PackedValues of(boolean text, Values values) {
    PackedValues packed = new PackedValues(text);
    packed.add(values, values.size());
    packed.unpacked = new SoftReference<>(values);
    return packed;
  }

  /** Adds the first so many of the values. */
  void add(Values values, int rows) {
    for (int from = 0; from < rows; from += MOST_RUN_ROWS) {
      int count = Math.min(MOST_RUN_ROWS, rows - from);
      add(count, values.pack(from, from + count));
    }
  }

  void add(int rows, byte[] packed) {
    size = Math.addExact(size, rows);
    bytes += packed.length;
    runs.add(new Run(rows, bytes > MOST_IN_HEAP ? Spool.keep(packed) : () -> packed));
  }

  int size() {
    return size;
  }

  List<Run> runs() {
    return runs;
  }

  Values unpack(Run run) {
    Values values = Values.blank(text, run.rows());
    values.unpack(run.bytes().get(), run.rows(), 0);
    return values;
  }

  /** The values, if they need no unpacking. */
  synchronized @Nullable Values atHand() {
    return unpacked.get();
  }

  synchronized Values unpack() {
    Values values = unpacked.get();
    if (values == null) {
      values = Values.blank(text, size);
      int at = 0;
      for (Run run : runs) {
        values.unpack(run.bytes().get(), run.rows(), at);
        at += run.rows();
      }
      unpacked = new SoftReference<>(values);
    }
    return values;
  }
}
