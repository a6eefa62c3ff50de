package roy.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Objects;
import java.util.function.Supplier;

/** Times a piece of work in this process. */
final class Timing {
  private Timing() {}

  /** The fewest seconds of some runs, which leaves out the compiler's warm-up. */
  static double best(int runs, Runnable work) {
    double best = Double.POSITIVE_INFINITY;
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      work.run();
      best = Math.min(best, (System.nanoTime() - start) / 1e9);
    }
    return best;
  }

  /** The megabytes of heap that are in use after a collection. */
  static double liveMegabytes() {
    System.gc();
    // Runtime.freeMemory() would also count the buffers that threads have taken since.
    return ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .mapToLong(pool -> pool.getCollectionUsage().getUsed())
            .sum()
        / 1e6;
  }

  static <T> double bestOf(int runs, Supplier<T> work) {
    return best(runs, () -> Objects.requireNonNull(work.get()));
  }
}
