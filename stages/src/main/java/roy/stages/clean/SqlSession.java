package roy.stages.clean;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.duckdb.DuckDBConnection;
import roy.data.DataException;
import roy.data.Table;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;
import roy.data.duckdb.TableLoader;

/** A database in memory that holds a stage's input tables, and can reach no file and no network. */
final class SqlSession implements AutoCloseable {
  private final DuckDBConnection connection;

  private SqlSession(DuckDBConnection connection) {
    this.connection = connection;
  }

  /** Opens a session that is ready to run the given SQL. */
  static SqlSession open(Map<String, Table> tables, List<Sql> toRun, Consumer<String> warnings) {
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
      SqlSession session = new SqlSession(DuckDb.open("", Map.of("temp_directory", "")));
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
      TableLoader.load(connection, "main", table.getKey(), table.getValue());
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
