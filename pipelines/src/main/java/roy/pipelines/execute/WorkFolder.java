package roy.pipelines.execute;

import java.io.IOException;
import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import roy.data.Table;

/**
 * The folder through which the driver and the workers exchange tables, which all of them see under
 * one path. A file appears whole or not at all, and a table's file is named by its hash.
 */
public record WorkFolder(String location) implements Serializable {
  private static final String OPEN = "open";

  /** Tables that this process has seen, for as long as there is memory to spare. */
  private static final Map<String, SoftReference<Table>> SEEN = new ConcurrentHashMap<>();

  /** The tables that this process knows to be in a folder, as its location and their hash. */
  private static final Set<String> WRITTEN = ConcurrentHashMap.newKeySet();

  /**
   * Large tables that have no file, by location and hash. They are packed, and only this process's
   * workers can read them.
   */
  private static final Map<String, Table> HELD = new ConcurrentHashMap<>();

  /** Some columns of a table in the folder. */
  private record View(String whole, List<String> columns) {}

  /** By location and hash. Only this process's workers can read them. */
  private static final Map<String, View> VIEWS = new ConcurrentHashMap<>();

  /**
   * Lets this process's workers read some columns of a table that is there, without a second file.
   */
  public void view(String hash, String whole, List<String> columns) {
    VIEWS.put(location + hash, new View(whole, columns));
  }

  /** Whether this process's workers can read it. */
  public boolean has(String hash) {
    return hasFile(hash) || HELD.containsKey(location + hash);
  }

  public boolean hasFile(String hash) {
    return WRITTEN.contains(location + hash);
  }

  /** Like {@link #put}, for this process's workers alone. */
  public String hold(Table table) throws IOException {
    if (!table.isLarge()) {
      return put(table);
    }
    String hash = table.digest().hash();
    HELD.put(location + hash, table.packed());
    return hash;
  }

  /** Gives the table's hash. */
  public String put(Table table) throws IOException {
    String hash = table.digest().hash();
    if (!hasFile(hash)) {
      TableFiles.write(location, hash + ".table", table);
      WRITTEN.add(location + hash);
    }
    SEEN.put(hash, new SoftReference<>(table));
    return hash;
  }

  public Table get(String hash) throws IOException {
    Table held = HELD.get(location + hash);
    if (held != null) {
      // The copy's reader alone keeps what it unpacks.
      return held.packed();
    }
    View view = VIEWS.get(location + hash);
    if (view != null && !has(hash)) {
      return get(view.whole()).select(view.columns());
    }
    SoftReference<Table> seen = SEEN.get(hash);
    Table table = seen == null ? null : seen.get();
    if (table == null) {
      table = TableFiles.read(location, hash + ".table");
      if (!table.digest().hash().equals(hash)) {
        throw new IOException("a table in the work folder " + location + " is damaged");
      }
      SEEN.put(hash, new SoftReference<>(table));
    }
    return table;
  }

  /** Drops a table from memory. Its file stays. */
  public void release(String hash) {
    SEEN.remove(hash);
  }

  void finish(Job job, JobResult result) throws IOException {
    TableFiles.write(location, job.id() + ".done", result.toTable());
  }

  JobResult resultOf(Job job) throws IOException {
    return JobResult.from(TableFiles.read(location, job.id() + ".done"));
  }

  boolean isFinished(Job job) throws IOException {
    return TableFiles.exists(location, job.id() + ".done");
  }

  /**
   * Workers only start a job while the folder is open, so a cluster soon stops working for a run
   * that has ended.
   */
  public void open() throws IOException {
    Files.write(Files.createDirectories(Path.of(location)).resolve(OPEN), new byte[0]);
  }

  boolean isOpen() throws IOException {
    return TableFiles.exists(location, OPEN);
  }

  /** Also drops what this process remembers of the folder. */
  public void close() throws IOException {
    WRITTEN.removeIf(entry -> entry.startsWith(location));
    VIEWS.keySet().removeIf(entry -> entry.startsWith(location));
    HELD.keySet().removeIf(entry -> entry.startsWith(location));
    SEEN.clear();
    Files.deleteIfExists(Path.of(location, OPEN));
  }
}
