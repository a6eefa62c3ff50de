package roy.pipelines.cli;

import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import roy.data.duckdb.DuckDb;
import roy.pipelines.execute.EmbeddedRunner;
import roy.reports.Pages;

/** Loads Beam, DuckDB and the templates beside the other work, once in a process. */
final class WarmUp {
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private WarmUp() {}

  /** A failure is left for the first real use to report. */
  static void start() {
    if (!STARTED.getAndSet(true)) {
      inBackground(Executors.callable(EmbeddedRunner::warmUp));
      inBackground(
          () -> {
            DuckDb.open("", Map.of("temp_directory", "")).close();
            return Pages.notCurrent("", List.of());
          });
    }
  }

  private static void inBackground(Callable<Object> work) {
    Thread thread = new Thread(new FutureTask<>(work), "warm-up");
    thread.setDaemon(true);
    thread.start();
  }
}
