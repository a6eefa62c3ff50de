package roy.stages.linear;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roy.data.Table;

/**
 * Lets the cells of a grid share what they would each compute to the same bits. It keeps the last
 * few results, while there is memory to spare.
 */
final class SharedWork<T> {
  private static final int MOST_KEPT = 16;

  private record Entry<T>(List<Object> key, Supplier<T> result) {}

  private final Deque<SoftReference<Entry<T>>> entries = new ArrayDeque<>();

  /** The key holds all that the result depends on. Its arrays are compared by their contents. */
  T get(List<Object> key, Supplier<T> work) {
    return entry(key, work).result().get();
  }

  private synchronized Entry<T> entry(List<Object> key, Supplier<T> work) {
    for (SoftReference<Entry<T>> reference : entries) {
      Entry<T> entry = reference.get();
      if (entry != null && Arrays.deepEquals(entry.key().toArray(), key.toArray())) {
        return entry;
      }
    }
    Entry<T> entry = new Entry<>(key, new Once<>(work));
    entries.addFirst(new SoftReference<>(entry));
    if (entries.size() > MOST_KEPT) {
      entries.removeLast();
    }
    return entry;
  }

  /** What stands for some columns in a key. */
  static List<Object> contents(Table table, Collection<String> columns) {
    return columns.stream()
        .map(table::column)
        .<Object>flatMap(
            column ->
                Stream.of(
                    column.name(),
                    column.type(),
                    column.isText() ? column.hash() : column.numbers()))
        .toList();
  }

  /** A second thread waits for the first. */
  private static final class Once<T> implements Supplier<T> {
    private final Supplier<T> work;
    private @Nullable T result;

    Once(Supplier<T> work) {
      this.work = work;
    }

    @Override
    public synchronized T get() {
      if (result == null) {
        result = work.get();
      }
      return result;
    }
  }
}
