package roy.stages.clean;

import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.duckdb.DuckDBConnection;
import roy.data.DataException;
import roy.data.Table;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;
import roy.data.duckdb.TableLoader;

/**
 * A private database that holds a stage's input tables, and can reach no file and no network. What
 * outgrows its memory goes to the temporary folder.
 */
final class SqlSession implements AutoCloseable {
  /**
   * It is the same on every machine, since a join or a grouping that spills gives its rows in
   * another order.
   */
  private static final String MEMORY = "4GB";

  /** A copy of a larger table would not fit into that memory. */
  private static final long MOST_LOADED_CELLS = 400_000_000;

  private static final long FEWEST_SLICED_CELLS = 50_000_000;

  private final DuckDBConnection connection;

  private SqlSession(DuckDBConnection connection) {
    this.connection = connection;
  }

  /** Opens a session that is ready to run the given SQL. */
  static SqlSession open(Map<String, Table> tables, List<Sql> toRun, Consumer<String> warnings) {
    return open(tables, toRun, true, warnings);
  }

  /** One that may not spill takes what memory the machine has. */
  static SqlSession open(
      Map<String, Table> tables, List<Sql> toRun, boolean spills, Consumer<String> warnings) {
    List<SqlToken> tokens = toRun.stream().flatMap(sql -> sql.tokens().stream()).toList();
    for (int i = 0; i < tokens.size(); i++) {
      if (SqlMath.LEFT_TO_HOST.contains(tokens.get(i).name())
          && SqlToken.at(tokens, i + 1).is("(")) {
        warnings.accept(
            tokens.get(i).name()
                + "() uses this machine's maths library, so its last digit may differ on another.");
      }
    }
    try {
      SqlSession session =
          new SqlSession(
              DuckDb.open(
                  "",
                  spills
                      ? Map.of(
                          "memory_limit",
                          MEMORY,
                          "temp_directory",
                          Path.of(
                                  System.getProperty("java.io.tmpdir"),
                                  "roy-sql-" + UUID.randomUUID())
                              .toString())
                      : Map.of("temp_directory", "")));
      try {
        session.prepare(tables, tokens);
      } catch (SQLException | RuntimeException e) {
        session.close();
        throw e;
      }
      return session;
    } catch (SQLException e) {
      throw new DataException(
          e, "DuckDB could not load the tables: %s", String.valueOf(e.getMessage()));
    }
  }

  private void prepare(Map<String, Table> tables, List<SqlToken> tokens) throws SQLException {
    DuckDb.execute(
        connection,
        "set TimeZone = 'UTC'; set Calendar = 'gregorian'; set enable_external_access = false; set lock_configuration = true");
    SqlMath.install(connection, tokens);
    DuckDb.execute(connection, SqlMacros.DEFINITIONS);
    for (Map.Entry<String, Table> table : tables.entrySet()) {
      if ((long) table.getValue().rows() * table.getValue().columns().size() > MOST_LOADED_CELLS
          && tokens.stream().noneMatch(token -> token.is("rowid"))) {
        TableLoader.view(connection, table.getKey(), table.getValue());
      } else {
        TableLoader.load(connection, "main", table.getKey(), table.getValue());
      }
    }
  }

  /** Runs a statement; {@code what} names the user's SQL in it, for the message if it fails. */
  void execute(String sql, String what) {
    try {
      DuckDb.execute(connection, sql);
    } catch (SQLException e) {
      throw failure(e, what);
    }
  }

  Table query(String sql, String what) {
    try {
      return QueryReader.read(connection, sql);
    } catch (SQLException e) {
      throw failure(e, what);
    }
  }

  /** All so many rows of a table or a view, in their order. */
  Table rows(String name, long count, String what) {
    List<String> names = names("from " + name);
    if (count * names.size() < FEWEST_SLICED_CELLS
        || names.stream().anyMatch("rowid"::equalsIgnoreCase)) {
      return query("select * from " + name, what);
    }
    try {
      DuckDb.execute(connection, "create table \"rows kept\" as from " + name);
      return QueryReader.readInSlices(connection, "from \"rows kept\"", "rowid", count);
    } catch (SQLException e) {
      throw failure(e, what);
    }
  }

  /** The names of a query's columns, before DuckDB makes them unique; none if it cannot tell. */
  List<String> names(String sql) {
    List<String> names = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("describe " + sql)) {
      while (rows.next()) {
        names.add(rows.getString(1));
      }
      return names;
    } catch (SQLException reportedWhenItRuns) {
      return List.of();
    }
  }

  private static DataException failure(SQLException e, String what) {
    // The rest quotes the statement as Roy rewrote it, or is a Java stack trace.
    String message =
        String.valueOf(e.getMessage())
            .replaceFirst("(?s)^.*?unsuccessful or closed pending query result\\s*Error: ", "")
            .replaceFirst("(?s)^.*?DataException: ([^\n]*).*", "$1")
            .replaceFirst("(?s)\\s*LINE \\d+:.*", "");
    return new DataException(e, "%s failed: %s", what, message.strip().replace("\n", "\n  "));
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new IllegalStateException("cannot close DuckDB", e);
    }
  }
}
