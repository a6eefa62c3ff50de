package roy.provenance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import org.jspecify.annotations.Nullable;
import roy.data.AtomicFiles;
import roy.data.Permissions;
import roy.data.Table;
import roy.data.TableDigest;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;
import roy.data.duckdb.TableLoader;

/** The store's DuckDB file: its schema, and every statement that reads or writes it. */
final class Database implements AutoCloseable {
  /** A store has format 1 until its first table goes among the {@link LargeTables}. */
  static final int FORMAT_VERSION = 2;

  /** Most results are tiny, and each table takes at least a block. */
  private static final String BLOCK_SIZE = "16384";

  private static final String SCHEMA =
      """
      create schema content;
      create table format (version integer not null);

      create table results (key varchar not null, name varchar not null, table_hash varchar not null);
      create table table_columns (table_hash varchar not null, row_count bigint not null,
        position integer not null, name varchar not null, type varchar not null, hash varchar not null);
      create table key_parts (key varchar not null, part varchar not null, value varchar not null);
      create table blocks (family varchar not null, first integer not null, next integer not null,
        key varchar not null);
      create table runs (run integer not null, study varchar not null, finished timestamp not null);
      create table run_stages (run integer not null, stage varchar not null, phase varchar not null,
        status varchar not null, reason varchar not null, key varchar not null,
        result_hash varchar not null, seconds double not null);
      """;

  private static final String LATER_TABLES =
      """
      create table if not exists families (key varchar not null, family varchar not null);
      create table if not exists run_hosts (run integer not null, java varchar not null, system varchar not null,
        cores integer not null, peak_bytes bigint not null, store_bytes bigint not null);
      """;

  private static final String LAST_KEYS =
      """
      select study, stage, arg_max(key, run) as key from runs join run_stages using (run)
      where result_hash <> '' group by study, stage order by study, stage
      """;

  private final DuckDBConnection connection;
  private boolean inTransaction;

  /**
   * Every key and table hash that any row has, or may have had. Null until a commit needs them.
   * Asking for each would take most of a small commit's time.
   */
  private @Nullable Set<String> named;

  private Database(DuckDBConnection connection) {
    this.connection = connection;
  }

  /** Opens the file, which is first made whole under another name if it is not there. */
  static Database open(Path file) throws SQLException, IOException {
    if (!Files.exists(file)) {
      Path draft = AtomicFiles.draftOf(file);
      Files.deleteIfExists(draft);
      Files.deleteIfExists(log(draft));
      Files.deleteIfExists(log(file));

      try (DuckDBConnection fresh =
          DuckDb.open(draft.toString(), Map.of("default_block_size", BLOCK_SIZE))) {
        DuckDb.execute(fresh, SCHEMA + "insert into format values (1)");
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      Permissions.inherit(file);
    }
    return new Database(DuckDb.open(file.toString(), Map.of()));
  }

  static Database openToRead(Path file) throws SQLException {
    return new Database(
        DuckDb.open(file.toString(), Map.of("access_mode", "read_only", "temp_directory", "")));
  }

  /** The file's write-ahead log, which exists while it is open and after a crash. */
  static Path log(Path file) {
    return file.resolveSibling(file.getFileName() + ".wal");
  }

  int version() throws SQLException {
    return (int)
        QueryReader.read(connection, "select max(version) as v from format").numbers("v")[0];
  }

  /** Adds the tables that a store of this format may lack. */
  void complete() throws SQLException {
    DuckDb.execute(connection, LATER_TABLES);
  }

  Table query(String sql) throws SQLException {
    return QueryReader.read(connection, sql);
  }

  Garbage garbage(int keep, Collection<String> locked) throws SQLException {
    return Garbage.find(connection, keep, locked);
  }

  /**
   * Removes the garbage last found, and copies the rest to a new file, since DuckDB gives no space
   * back.
   */
  void compact(Path draft) throws SQLException {
    inTransaction(() -> Garbage.remove(connection));
    DuckDb.execute(
        connection,
        "checkpoint; attach "
            + DuckDb.literal(draft.toString())
            + " as draft (block_size "
            + BLOCK_SIZE
            + "); copy from database store to draft; detach draft");
  }

  Catalog catalog() throws SQLException {
    Table parts =
        query("select * from key_parts where key in (select key from (" + LAST_KEYS + "))");
    return CatalogTables.toCatalog(
        QueryReader.read(
            connection,
            """
            select key, r.name as "table", row_count as "rows", c.name as "column", type, hash
            from results r join table_columns c using (table_hash) order by key, r.name, position
            """),
        QueryReader.read(connection, "select family, first, next from blocks order by all"),
        QueryReader.read(connection, LAST_KEYS),
        () -> parts);
  }

  /** Writes a result whole or not at all. Equal tables are kept once. */
  void commit(
      String key,
      Map<String, String> parts,
      Map<String, Table> tables,
      List<Block> blocks,
      List<String> families,
      LargeTables large)
      throws SQLException {
    inTransaction(
        () -> {
          if (!named().add(key)) {
            for (String table : List.of("results", "key_parts", "blocks", "families")) {
              DuckDb.execute(
                  connection, "delete from " + table + " where key = " + DuckDb.literal(key));
            }
          }
          List<List<Object>> rows = new ArrayList<>();
          for (Map.Entry<String, Table> table : tables.entrySet()) {
            rows.add(List.of(key, table.getKey(), keep(table.getValue(), large)));
          }
          insert("results", rows);
          insert(
              "families", families.stream().map(family -> List.<Object>of(key, family)).toList());
          insert(
              "key_parts",
              parts.entrySet().stream()
                  .map(part -> List.<Object>of(key, part.getKey(), part.getValue()))
                  .toList());
          insert(
              "blocks",
              blocks.stream()
                  .map(block -> List.<Object>of(block.family(), block.from(), block.to(), key))
                  .toList());
        });
  }

  private Set<String> named() throws SQLException {
    if (named == null) {
      named =
          new HashSet<>(
              query(
                      "select key from results union select key from key_parts union select key from blocks union select key from families union select table_hash from table_columns")
                  .texts("key"));
    }
    return named;
  }

  private String keep(Table table, LargeTables large) throws SQLException {
    TableDigest digest = table.digest();
    String hash = digest.hash();
    if (named().add(hash)
        || QueryReader.read(
                    connection,
                    "select 1 from table_columns where table_hash = " + DuckDb.literal(hash))
                .rows()
            == 0) {
      if (table.isLarge()) {
        try {
          large.write(hash, table);
        } catch (IOException e) {
          throw new SQLException(e.getMessage(), e);
        }
        DuckDb.execute(
            connection,
            "update format set version = " + FORMAT_VERSION + " where version < " + FORMAT_VERSION);
      } else {
        TableLoader.load(connection, "content", hash, table);
      }
      List<List<Object>> rows = new ArrayList<>();
      for (TableDigest.Entry column : digest.columns()) {
        rows.add(
            List.of(
                hash,
                (long) digest.rows(),
                rows.size() + 1,
                column.name(),
                column.type().name(),
                column.hash()));
      }
      insert("table_columns", rows);
    }
    return hash;
  }

  Table read(String hash, List<String> columns) throws SQLException {
    String names = columns.stream().map(DuckDb::identifier).collect(Collectors.joining(", "));
    return QueryReader.read(
            connection, "select " + names + " from content." + DuckDb.identifier(hash))
        .select(columns);
  }

  /** Removes a table, and every result that it is part of. */
  void forget(String hash) throws SQLException {
    String literal = DuckDb.literal(hash);
    inTransaction(
        () -> {
          DuckDb.execute(
              connection,
              "delete from results where key in (select key from results where table_hash = "
                  + literal
                  + ")");
          DuckDb.execute(connection, "delete from table_columns where table_hash = " + literal);
          DuckDb.execute(connection, "drop table if exists content." + DuckDb.identifier(hash));
        });
  }

  void record(String study, List<StageRun> stages, Instant finished, Host host)
      throws SQLException {
    inTransaction(
        () -> {
          int run =
              (int)
                  QueryReader.read(connection, "select coalesce(max(run), 0) + 1 as n from runs")
                      .numbers("n")[0];
          insert(
              "runs",
              List.of(List.of(run, study, LocalDateTime.ofInstant(finished, ZoneOffset.UTC))));
          insert(
              "run_hosts",
              List.of(
                  List.of(
                      run,
                      host.java(),
                      host.system(),
                      host.cores(),
                      host.peakBytes(),
                      host.storeBytes())));
          insert(
              "run_stages",
              stages.stream()
                  .map(
                      s ->
                          List.<Object>of(
                              run,
                              s.name(),
                              s.phase(),
                              s.status().label(),
                              s.reason(),
                              s.key(),
                              s.resultHash(),
                              s.seconds()))
                  .toList());
        });
  }

  private void insert(String table, List<List<Object>> rows) throws SQLException {
    if (rows.isEmpty()) {
      return;
    }
    try (DuckDBAppender appender = connection.createAppender("main", table)) {
      for (List<Object> row : rows) {
        appender.beginRow();
        for (Object value : row) {
          if (value instanceof Integer number) {
            appender.append(number);
          } else if (value instanceof Long number) {
            appender.append(number);
          } else if (value instanceof Double number) {
            appender.append(number);
          } else if (value instanceof LocalDateTime time) {
            appender.append(time);
          } else {
            appender.append((String) value);
          }
        }
        appender.endRow();
      }
      appender.flush();
    }
  }

  interface Work {
    void run() throws SQLException;
  }

  /** Within another, it is part of that. */
  void inTransaction(Work work) throws SQLException {
    if (inTransaction) {
      work.run();
      return;
    }
    DuckDb.execute(connection, "begin transaction");
    inTransaction = true;
    try {
      work.run();
      DuckDb.execute(connection, "commit");
    } catch (SQLException | RuntimeException | Error e) {
      try {
        DuckDb.execute(connection, "rollback");
      } catch (SQLException alreadyEnded) {
        e.addSuppressed(alreadyEnded);
      }
      throw e;
    } finally {
      inTransaction = false;
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
