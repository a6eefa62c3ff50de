package roy.data.read;

import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Hands rows to their columns in batches. The other cores parse one batch, a column each, while the
 * next is being split into cells.
 */
final class CellFeed implements Consumer<Records> {

  private final CellColumn[] columns;
  private final int[] read;
  private CellBatch filling;
  private @Nullable CellBatch spare;
  private @Nullable ForkJoinTask<?> parsing;

  /** Takes the columns, and the place of each among a row's cells. */
  CellFeed(CellColumn[] columns, int[] read) {
    this.columns = columns;
    this.read = read;
    filling = new CellBatch(read);
  }

  @Override
  public void accept(Records row) {
    filling.add(row);
    if (filling.isFull()) {
      await();
      CellBatch full = filling;
      filling = spare == null ? new CellBatch(read) : spare;
      filling.clear();
      spare = full;
      parsing =
          ForkJoinTask.adapt(
                  () ->
                      IntStream.range(0, columns.length)
                          .parallel()
                          .forEach(k -> columns[k].add(full, k)))
              .fork();
    }
  }

  private void await() {
    if (parsing != null) {
      parsing.join();
      parsing = null;
    }
  }

  /** The columns, once they have every row so far. */
  CellColumn[] columns() {
    await();
    for (int k = 0; k < columns.length && filling.rows() > 0; k++) {
      columns[k].add(filling, k);
    }
    filling.clear();
    return columns;
  }
}
