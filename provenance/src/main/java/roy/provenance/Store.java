package roy.provenance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roy.data.Permissions;
import roy.data.Table;
import roy.data.TableDigest;

/**
 * The results of all runs, by key, in a folder that one process at a time may write.
 *
 * <p>DuckDB is only opened when something must be written, or read that the index does not hold.
 */
public final class Store implements AutoCloseable {
  private static final String DATABASE = "store.duckdb";
  private static final String INDEX = "index";

  /** The stamp of an index written during a run, which matches no database. */
  private static final String IN_PROGRESS = "open";

  private final Path folder;

  /** Empty for a store that cannot be written, and so is only read. */
  private final Optional<StoreLock> lock;

  private Catalog catalog = new Catalog();
  private @Nullable Database database;
  private boolean temporary;

  private Store(Path folder, boolean writing) throws IOException {
    this.folder = Permissions.createFolders(folder).toRealPath();
    lock = writing ? Optional.of(StoreLock.take(this.folder)) : Optional.empty();
  }

  public static Store open(Path folder) {
    return open(folder, true);
  }

  /** For a command that only reads, and so can do without the right to write. */
  public static Store openToRead(Path folder) {
    return open(
        folder,
        Stream.of("", DATABASE, "lock")
            .map(folder::resolve)
            .allMatch(file -> Files.isWritable(file) || !Files.exists(file)));
  }

  private static Store open(Path folder, boolean writing) {
    try {
      Store store = new Store(folder, writing);
      try {
        store.loadCatalog();
      } catch (IOException | SQLException | RuntimeException e) {
        store.release();
        throw e;
      }
      return store;
    } catch (IOException | SQLException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  public static boolean exists(Path folder) {
    return Files.exists(folder.resolve(DATABASE));
  }

  /** A store that is empty at first, and again once it is closed. */
  public static Store temporary(Path folder) {
    try {
      Store store = new Store(folder, true);
      store.temporary = true;
      try {
        store.empty();
      } catch (IOException e) {
        store.release();
        throw e;
      }
      return store;
    } catch (IOException | SQLException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  private void empty() throws IOException {
    for (Path file :
        List.of(
            folder.resolve(INDEX),
            folder.resolve(StudyNames.FILE),
            Database.log(folder.resolve(DATABASE)),
            folder.resolve(DATABASE))) {
      Files.deleteIfExists(file);
    }
    large().keepOnly(hash -> false);
  }

  /** The catalog alone. It answers while a run holds the store, and creates nothing. */
  public static Catalog peek(Path folder) {
    if (!Files.exists(folder.resolve(DATABASE))) {
      return new Catalog();
    }
    try {
      Optional<IndexFile.Snapshot> index = IndexFile.read(folder.resolve(INDEX));
      if (index.isPresent() && index.get().stamp().equals(stamp(folder))) {
        return index.get().catalog();
      }
      try (Store store = openToRead(folder)) {
        return store.catalog;
      } catch (StoreException e) {
        if (e.problem() != StoreException.Problem.IN_USE) {
          throw e;
        }
        return index.map(IndexFile.Snapshot::catalog).orElseGet(Catalog::new);
      }
    } catch (IOException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  private void loadCatalog() throws IOException, SQLException {
    if (Files.exists(folder.resolve(DATABASE))) {
      Optional<IndexFile.Snapshot> index = IndexFile.read(folder.resolve(INDEX));
      boolean current = index.isPresent() && index.get().stamp().equals(stamp(folder));
      catalog = current ? index.get().catalog() : database().catalog();
    }
  }

  private static String stamp(Path folder) throws IOException {
    Path file = folder.resolve(DATABASE);
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    return Database.FORMAT_VERSION
        + " "
        + attributes.size()
        + " "
        + attributes.lastModifiedTime()
        + " "
        + Files.exists(Database.log(file));
  }

  private Database database() throws SQLException, IOException {
    if (database == null) {
      Database opened =
          lock.isPresent()
              ? Database.open(folder.resolve(DATABASE))
              : Database.openToRead(folder.resolve(DATABASE));
      try {
        if (opened.version() > Database.FORMAT_VERSION) {
          throw new StoreException(
              StoreException.Problem.UNUSABLE,
              "The store "
                  + folder
                  + " has format "
                  + opened.version()
                  + ", from a newer Roy; this one reads format "
                  + Database.FORMAT_VERSION
                  + ". It is unchanged. Upgrade Roy, or use another --store.",
              null);
        }
        if (lock.isPresent()) {
          opened.complete();
        }
      } catch (SQLException | StoreException e) {
        opened.close();
        throw e;
      }
      database = opened;
    }
    return database;
  }

  private LargeTables large() {
    return new LargeTables(folder);
  }

  public Path folder() {
    return folder;
  }

  public Catalog catalog() {
    return catalog;
  }

  public StoredResult commit(StageKey key, Map<String, Table> tables) {
    return commit(key, tables, List.of());
  }

  /** With the family of the replicates that the result was made from. */
  public StoredResult commit(StageKey key, Map<String, Table> tables, List<String> families) {
    return commit(key.hash(), key.parts(), tables, List.of(), families);
  }

  public StoredResult commit(Block block, Map<String, Table> tables) {
    return commit(block.key(), Map.of(), tables, List.of(block), List.of());
  }

  private StoredResult commit(
      String key,
      Map<String, String> parts,
      Map<String, Table> tables,
      List<Block> blocks,
      List<String> families) {
    try {
      database().commit(key, parts, tables, blocks, families, large());
    } catch (SQLException | IOException e) {
      throw StoreException.unusable(folder, e);
    }
    StoredResult result = StoredResult.of(tables);
    catalog.results.put(key, result);
    catalog.blocks.addAll(blocks);
    return result;
  }

  /**
   * Makes the commits of some work in one transaction, which is faster for many small ones. If it
   * fails, the store must be closed.
   */
  public void together(Runnable commits) {
    Set<String> before = Set.copyOf(catalog.results.keySet());
    boolean done = false;
    try {
      database().inTransaction(commits::run);
      done = true;
    } catch (SQLException | IOException e) {
      throw StoreException.unusable(folder, e);
    } finally {
      if (!done) {
        catalog.results.keySet().retainAll(before);
      }
    }
  }

  /** The kind of its file system, if that is a network's. */
  public Optional<String> network() {
    try {
      return Optional.of(Files.getFileStore(folder).type())
          .filter(
              type ->
                  type.matches(
                      "nfs\\d?|cifs|smb\\w*|afp\\w*|webdav|lustre|gpfs|beegfs|ceph|panfs|afs|fuse\\.(sshfs|glusterfs|rclone|s3fs)"));
    } catch (IOException unknown) {
      return Optional.empty();
    }
  }

  public Table read(TableDigest table) {
    return read(table, table.names());
  }

  /** Reads some columns of a table, and checks them against their hashes. */
  public Table read(TableDigest table, List<String> columns) {
    Table copy = catalog.atHand.get(table.hash());
    if (copy != null) {
      return copy.select(columns);
    }
    try {
      Database open = database();
      SQLException cause = null;
      try {
        Optional<Table> read =
            large().has(table.hash())
                ? large().read(table, columns)
                : Optional.of(open.read(table.hash(), columns));
        if (read.isPresent() && read.get().digest().equals(table.select(columns))) {
          return read.get();
        }
      } catch (SQLException e) {
        if (!String.valueOf(e.getMessage()).matches("(?s).*(Catalog|Binder) Error.*")) {
          throw e;
        }
        cause = e;
      }
      open.forget(table.hash());
      large().keepOnly(hash -> !hash.equals(table.hash()));
      catalog.results.values().removeIf(result -> result.tables().containsValue(table));
      throw new StoreException(
          StoreException.Problem.DAMAGED_RESULT,
          "A stored table ("
              + table.hash().substring(0, 12)
              + ") did not match its hash, and was discarded.",
          cause);
    } catch (SQLException | IOException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  /** Reads a table that every run shows, and keeps a copy in the index for the next. */
  public Table readOften(TableDigest table) {
    Table read = read(table, table.names());
    catalog.atHand.put(table.hash(), read);
    return read;
  }

  /** Notes a run, unless every stage was found under the key that it had before. */
  public void record(String study, List<StageRun> stages, Map<String, StageKey> keys) {
    boolean news =
        stages.stream()
            .anyMatch(
                s -> s.status() == StageRun.Status.RAN || s.status() == StageRun.Status.FAILED);
    for (StageRun stage : stages) {
      if (stage.hasResult()) {
        news |=
            !stage.key().equals(catalog.lastKeys.put(List.of(study, stage.name()), stage.key()));
      }
    }
    try {
      if (news) {
        stages.stream()
            .filter(StageRun::hasResult)
            .forEach(
                stage ->
                    catalog
                        .parts()
                        .put(stage.key(), Objects.requireNonNull(keys.get(stage.name())).parts()));
        database().record(study, stages, Instant.now(), Host.now(bytes()));
      }
    } catch (SQLException | IOException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  public History history() {
    return new History(
        sql -> {
          try {
            return database().query(sql);
          } catch (SQLException | IOException e) {
            throw StoreException.unusable(folder, e);
          }
        });
  }

  /**
   * Runs a user's query, which sees these stored tables under these names, the extra ones, and the
   * store's own.
   */
  public Table query(Map<String, TableDigest> views, Map<String, Table> extra, String sql) {
    try {
      Map<String, TableDigest> small = new TreeMap<>();
      Map<String, Table> loaded = new TreeMap<>(extra);
      List<String> unread = new ArrayList<>();
      views.forEach(
          (name, table) -> {
            if (!large().has(table.hash())) {
              small.put(name, table);
            } else if (Pattern.compile(
                    "(?iu)(?<![\\p{L}\\p{N}_])" + Pattern.quote(name) + "(?![\\p{L}\\p{N}_])")
                .matcher(sql)
                .find()) {
              loaded.put(name, read(table));
            } else {
              unread.add(name);
            }
          });
      closeDatabase();
      return UserQuery.run(folder.resolve(DATABASE), small, loaded, unread, sql);
    } catch (SQLException | IOException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  /**
   * Finds what the last {@code keep} runs of each study do not need, and frees it unless this is a
   * dry run.
   */
  public Garbage collect(int keep, Predicate<StoredResult> locked, boolean dryRun) {
    Path draft = folder.resolve("compact.duckdb");
    try {
      Garbage garbage =
          database()
              .garbage(
                  keep,
                  catalog.results.entrySet().stream()
                      .filter(result -> locked.test(result.getValue()))
                      .map(Map.Entry::getKey)
                      .toList());
      if (!dryRun) {
        try {
          Files.deleteIfExists(draft);
          Files.deleteIfExists(Database.log(draft));
          Files.deleteIfExists(folder.resolve(INDEX));
          database().compact(draft);
          catalog = database().catalog();
          large()
              .keepOnly(
                  Set.copyOf(
                          database()
                              .query("select distinct table_hash from table_columns")
                              .texts("table_hash"))
                      ::contains);
          closeDatabase();
          Files.move(draft, folder.resolve(DATABASE), StandardCopyOption.ATOMIC_MOVE);
          Permissions.inherit(folder.resolve(DATABASE));
        } finally {
          Files.deleteIfExists(draft);
          catalog = database().catalog();
        }
      }
      return garbage;
    } catch (SQLException | IOException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  /** What the results take on disk. */
  public long bytes() {
    return large().bytes()
        + folder.resolve(DATABASE).toFile().length()
        + Database.log(folder.resolve(DATABASE)).toFile().length();
  }

  /** A name that stays the same for this store, and differs from that of any other. */
  public String identity() throws IOException {
    return lock.orElseThrow().identity();
  }

  /** Lets {@link #peek} see what has been committed so far. */
  public void publish() {
    try {
      IndexFile.write(folder.resolve(INDEX), catalog, IN_PROGRESS);
    } catch (IOException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  @Override
  public void close() {
    try {
      try {
        closeDatabase();
        if (temporary) {
          empty();
        }
      } finally {
        release();
      }
    } catch (SQLException | IOException e) {
      throw StoreException.unusable(folder, e);
    }
  }

  private void closeDatabase() throws SQLException, IOException {
    if (database != null) {
      database.close();
      database = null;
      if (lock.isPresent()) {
        IndexFile.write(folder.resolve(INDEX), catalog, stamp(folder));
      }
    }
  }

  private void release() throws IOException, SQLException {
    try {
      if (database != null) {
        database.close();
      }
    } finally {
      if (lock.isPresent()) {
        lock.get().close();
      }
    }
  }
}
