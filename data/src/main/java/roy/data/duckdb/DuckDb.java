package roy.data.duckdb;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBDriver;

/** Opens DuckDB so that it never fetches an extension and gives the same sums on every run. */
public final class DuckDb {
  private DuckDb() {}

  /** Opens a database file, or with an empty path a private database in memory. */
  public static DuckDBConnection open(String path, Map<String, String> settings)
      throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("autoinstall_known_extensions", "false");
    properties.setProperty("autoload_known_extensions", "false");
    properties.setProperty("threads", "1");
    settings.forEach(properties::setProperty);
    if (path.contains(";")) {
      // The driver would take the rest for options.
      DuckDBConnection connection =
          open(
              "",
              settings.entrySet().stream()
                  .filter(own -> !own.getKey().equals("access_mode"))
                  .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
      String name = identifier(path.replaceFirst(".*[/\\\\]\\.?", "").replaceFirst("\\..*", ""));
      try {
        execute(
            connection,
            "attach "
                + literal(path)
                + " as "
                + name
                + (settings.containsKey("access_mode") ? " (read_only)" : "")
                + "; use "
                + name);
      } catch (SQLException e) {
        connection.close();
        throw e;
      }
      return connection;
    }
    return new DuckDBDriver()
        .connect("jdbc:duckdb:" + path, properties)
        .unwrap(DuckDBConnection.class);
  }

  public static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  public static String identifier(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  public static String literal(String text) {
    return "'" + text.replace("'", "''") + "'";
  }
}
