package roy.data.duckdb;

import java.sql.SQLException;
import java.util.StringJoiner;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;
import roy.data.Column;
import roy.data.Table;

/** Creates a DuckDB table with the rows of a {@link Table}, in their order. */
public final class TableLoader {
  private TableLoader() {}

  /** Columns of whole numbers become BIGINT, so that SQL can use them as codes and counts. */
  public static void load(DuckDBConnection connection, String schema, String name, Table table)
      throws SQLException {
    if (table.isLarge()) {
      DuckDb.execute(
          connection,
          "create table "
              + DuckDb.identifier(schema)
              + "."
              + DuckDb.identifier(name)
              + " as "
              + rows(connection, name, table));
      return;
    }
    Column[] columns = table.columns().toArray(Column[]::new);
    boolean[] whole = new boolean[columns.length];
    StringJoiner definition = new StringJoiner(", ", " (", ")");
    for (int j = 0; j < columns.length; j++) {
      whole[j] = columns[j].isWhole();
      definition.add(
          DuckDb.identifier(columns[j].name()) + " " + sqlType(columns[j].type(), whole[j]));
    }
    DuckDb.execute(
        connection,
        "create table " + DuckDb.identifier(schema) + "." + DuckDb.identifier(name) + definition);

    try (DuckDBAppender appender = connection.createAppender(schema, name)) {
      for (int row = 0; row < table.rows(); row++) {
        appender.beginRow();
        for (int j = 0; j < columns.length; j++) {
          append(appender, columns[j], whole[j], row);
        }
        appender.endRow();
      }
      appender.flush();
    }
  }

  /**
   * Lets queries read the rows without a copy of them. DuckDB then knows less of them, and has no
   * rowid.
   */
  public static void view(DuckDBConnection connection, String name, Table table)
      throws SQLException {
    DuckDb.execute(
        connection,
        "create view " + DuckDb.identifier(name) + " as " + rows(connection, name, table));
  }

  private static String rows(DuckDBConnection connection, String name, Table table)
      throws SQLException {
    return TableStream.offer(
        connection,
        name,
        table,
        table.columns().parallelStream()
            .map(column -> sqlType(column.type(), column.isWhole()))
            .toList());
  }

  private static String sqlType(Column.Type type, boolean whole) {
    return switch (type) {
      case NUMBER -> whole ? "BIGINT" : "DOUBLE";
      case TEXT -> "VARCHAR";
      case BOOLEAN, DATE, TIMESTAMP -> type.name();
    };
  }

  private static void append(DuckDBAppender appender, Column column, boolean whole, int row)
      throws SQLException {
    if (column.isMissing(row)) {
      appender.appendNull();
    } else if (whole) {
      appender.append((long) column.number(row));
    } else {
      switch (column.type()) {
        case NUMBER -> appender.append(column.number(row));
        case TEXT -> appender.append(column.text(row));
        case BOOLEAN -> appender.append(column.number(row) != 0);
        case DATE -> appender.appendEpochDays((int) column.number(row));
        case TIMESTAMP -> appender.appendEpochMicros((long) column.number(row));
      }
    }
  }
}
