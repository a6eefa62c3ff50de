package roy.pipelines.engine;

import java.io.IOException;
import java.util.Set;
import java.util.function.Supplier;

/**
 * What the process that holds the store does round a run's jobs. Only the run's own thread calls
 * it.
 */
public interface Driver {
  /** A run has found that it must compute something. */
  void computing() throws IOException;

  /** Does something that only waits, during which another study may use the store. */
  <T> T whileIdle(Supplier<T> waiting);

  /** Whether a run that is computing these stages should be given up. */
  boolean cancels(Set<String> stages);

  /** How many jobs its runner can keep busy. With fewer under way, a run looks for more. */
  int width();
}
