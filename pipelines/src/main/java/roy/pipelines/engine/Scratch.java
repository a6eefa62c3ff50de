package roy.pipelines.engine;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.data.Table;
import roy.data.TableDigest;
import roy.pipelines.execute.JobResult;
import roy.pipelines.execute.WorkFolder;
import roy.provenance.Store;

/**
 * The work folder of a run, inside the store's. The store's lock makes it this run's alone, so
 * whatever a killed run left there can be deleted.
 */
final class Scratch implements AutoCloseable {
  private final Store store;
  private final Path path;
  private final WorkFolder folder;

  Scratch(Store store) throws IOException {
    this.store = store;
    this.path = store.folder().resolve("work");
    this.folder = new WorkFolder(path + File.separator);
    delete();
  }

  WorkFolder folder() {
    return folder;
  }

  /** Some columns of a stored table, from the work folder if it has just been computed. */
  Table read(TableDigest table, List<String> columns) {
    try {
      return folder.has(table.hash())
          ? folder.get(table.hash()).select(columns)
          : store.read(table, columns);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Puts those columns where workers can read them, and gives their hash. */
  String offer(TableDigest table, List<String> columns) throws IOException {
    String hash = table.select(columns).hash();
    return folder.has(hash) ? hash : folder.put(read(table, columns));
  }

  Map<String, Table> tables(JobResult result) throws IOException {
    Map<String, Table> tables = new TreeMap<>();
    for (Map.Entry<String, String> table : result.tables().entrySet()) {
      tables.put(table.getKey(), folder.get(table.getValue()));
    }
    return tables;
  }

  private void delete() throws IOException {
    if (Files.isDirectory(path)) {
      try (Stream<Path> files = Files.list(path)) {
        for (Path file : files.toList()) {
          Files.deleteIfExists(file);
        }
      }
    }
    folder.forget();
  }

  @Override
  public void close() throws IOException {
    delete();
  }
}
