package roy.pipelines.engine;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import roy.data.Folders;
import roy.data.Table;
import roy.data.TableDigest;
import roy.pipelines.execute.JobResult;
import roy.pipelines.execute.WorkFolder;
import roy.provenance.Store;

/**
 * The work folder of a run. The store's lock makes its parent this process's alone, so whatever a
 * killed run left there can be deleted. Its own name is new each time, so that a cluster which is
 * still working for a killed run cannot answer for this one.
 */
final class Scratch implements AutoCloseable {
  /** The folders of the studies that this process is running. */
  private static final Set<Path> IN_USE = ConcurrentHashMap.newKeySet();

  private final Store store;
  private final Path own;
  private final Path parent;
  private final WorkFolder folder;

  /** {@code shared} is a folder that the runs of other stores may use too. */
  Scratch(Store store, Optional<Path> shared) throws IOException {
    this.store = store;
    parent =
        shared.isEmpty()
            ? store.folder().resolve("work")
            : shared.get().toAbsolutePath().resolve("roy-" + store.identity());
    clear();
    own =
        parent.resolve(
            Long.toString(System.currentTimeMillis(), 36)
                + "-"
                + Long.toString(System.nanoTime(), 36));
    IN_USE.add(own);
    folder = new WorkFolder(own + File.separator);
  }

  private void clear() throws IOException {
    if (IN_USE.stream().noneMatch(other -> other.startsWith(parent))) {
      Folders.delete(parent);
    }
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
  String offer(TableDigest table, List<String> columns, boolean inProcess) throws IOException {
    String hash = table.select(columns).hash();
    if (inProcess ? folder.has(hash) : folder.hasFile(hash)) {
      return hash;
    }
    if (inProcess && folder.has(table.hash())) {
      folder.view(hash, table.hash(), columns);
      return hash;
    }
    return inProcess ? folder.hold(read(table, columns)) : folder.put(read(table, columns));
  }

  Map<String, Table> tables(JobResult result) throws IOException {
    Map<String, Table> tables = new TreeMap<>();
    for (Map.Entry<String, String> table : result.tables().entrySet()) {
      tables.put(table.getKey(), folder.get(table.getValue()));
    }
    return tables;
  }

  @Override
  public void close() throws IOException {
    IN_USE.remove(own);
    folder.close();
    Folders.delete(own);
    clear();
  }
}
