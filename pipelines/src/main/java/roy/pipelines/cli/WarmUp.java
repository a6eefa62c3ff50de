package roy.pipelines.cli;

import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import roy.data.duckdb.DuckDb;
import roy.reports.Pages;

/** Loads DuckDB and the templates while Beam starts, once in a process. */
final class WarmUp {
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private WarmUp() {}

  /** A failure is left for the first real use to report. */
  static void start() {
    if (!STARTED.getAndSet(true)) {
      Thread thread =
          new Thread(
              new FutureTask<>(
                  () -> {
                    DuckDb.open("", Map.of("temp_directory", "")).close();
                    return Pages.notCurrent("", List.of());
                  }),
              "warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }
}
