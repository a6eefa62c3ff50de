package roy.provenance;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.duckdb.DuckDBConnection;
import roy.data.DataException;
import roy.data.Table;
import roy.data.TableDigest;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;
import roy.data.duckdb.TableLoader;

/** A user's SQL on a store. It can change nothing, and reach no other file. */
final class UserQuery {
  private UserQuery() {}

  /** {@code unread} are large tables that the query does not name, and that are only listed. */
  static Table run(
      Path database,
      Map<String, TableDigest> views,
      Map<String, Table> extra,
      List<String> unread,
      String sql)
      throws SQLException {
    try (DuckDBConnection connection = DuckDb.open("", Map.of("temp_directory", ""))) {
      DuckDb.execute(
          connection,
          "attach "
              + DuckDb.literal(database.toString())
              + " as store (read_only); set search_path = 'memory.main,store.main'; set TimeZone = 'UTC'; set enable_external_access = false; set lock_configuration = true");
      for (Map.Entry<String, TableDigest> view : views.entrySet()) {
        DuckDb.execute(
            connection,
            "create or replace view "
                + DuckDb.identifier(view.getKey())
                + " as from store.content."
                + DuckDb.identifier(view.getValue().hash()));
      }
      for (String name : unread) {
        DuckDb.execute(
            connection,
            "create or replace view "
                + DuckDb.identifier(name)
                + " as select error('A large table is read only if the query has its name.') as unread");
      }
      for (Map.Entry<String, Table> table : extra.entrySet()) {
        TableLoader.load(connection, "main", table.getKey(), table.getValue());
      }
      String query = sql.strip().replaceFirst(";\\s*$", "");
      try {
        return QueryReader.read(
            connection,
            query.matches("(?is)(show|describe|summarize)\\b.*")
                ? "from (" + query + "\n)"
                : query);
      } catch (SQLException e) {
        throw new DataException(
            e,
            "The query failed. It must be one statement that only reads; \"show tables\" lists what it can read.\n  %s",
            String.valueOf(e.getMessage()).replaceFirst("(?s)\\s*LINE \\d+:.*", ""));
      }
    }
  }
}
