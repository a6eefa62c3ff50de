package roy.pipelines.cli;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import roy.data.duckdb.DuckDb;
import roy.pipelines.execute.EmbeddedRunner;
import roy.reports.Pages;

/**
 * Loads the libraries that every computing run needs, beside the work that comes before them. Each
 * loads once in a process.
 */
final class WarmUp {
  private static final Set<String> STARTED = ConcurrentHashMap.newKeySet();

  private WarmUp() {}

  static void beam() {
    start(
        "beam",
        () -> {
          EmbeddedRunner.warmUp();
          return true;
        });
  }

  static void duckDbAndTemplates() {
    start(
        "duckdb",
        () -> {
          DuckDb.open("", Map.of("temp_directory", "")).close();
          return Pages.notCurrent("", List.of());
        });
  }

  /** A failure is left for the first real use to report. */
  private static void start(String name, Callable<Object> loading) {
    if (STARTED.add(name)) {
      Thread thread = new Thread(new FutureTask<>(loading), "warm-" + name);
      thread.setDaemon(true);
      thread.start();
    }
  }
}
