package roy.data.duckdb;

import java.math.BigInteger;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.LongStream;
import org.duckdb.DuckDBChunkedResult;
import org.duckdb.DuckDBColumnType;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBDataChunkReader;
import org.duckdb.DuckDBPreparedStatement;
import org.duckdb.DuckDBReadableVector;
import roy.data.Column;
import roy.data.ColumnBuilder;
import roy.data.DataException;
import roy.data.Dates;
import roy.data.Table;

/** Reads the result of a query into a {@link Table}. */
public final class QueryReader {
  private static final Set<String> INTEGERS =
      Set.of(
          "TINYINT",
          "SMALLINT",
          "INTEGER",
          "BIGINT",
          "HUGEINT",
          "UTINYINT",
          "USMALLINT",
          "UINTEGER",
          "UBIGINT",
          "UHUGEINT");

  /** The rows that DuckDB stores together. */
  private static final long ROW_GROUP = 122_880;

  private static final long MOST_CELLS = 1 << 24;

  private QueryReader() {}

  /**
   * Runs the query. An integer column with a value that a double would round comes back as text,
   * since it can only be an identifier and rounding would merge people.
   */
  public static Table read(DuckDBConnection connection, String query) throws SQLException {
    return read(connection, describe(connection, query), List.of(query));
  }

  /**
   * Likewise for a plain selection of columns from so many rows, which the hidden column {@code
   * rowNumber} counts from zero. DuckDB holds a result whole in memory, so they are fetched a slice
   * at a time.
   */
  public static Table readInSlices(
      DuckDBConnection connection, String selection, String rowNumber, long rows)
      throws SQLException {
    List<Field> fields = describe(connection, selection);
    long step = Math.max(1, MOST_CELLS / ROW_GROUP / fields.size()) * ROW_GROUP;
    return read(
        connection,
        fields,
        rows <= step
            ? List.of(selection)
            : LongStream.iterate(0, from -> from < rows, from -> from + step)
                .mapToObj(
                    from ->
                        selection
                            + " where "
                            + rowNumber
                            + " between "
                            + from
                            + " and "
                            + (from + step - 1))
                .toList());
  }

  private static Table read(DuckDBConnection connection, List<Field> described, List<String> slices)
      throws SQLException {
    List<Field> fields = described;
    while (true) {
      int tooLarge = -1;
      for (int k = 0; k < slices.size() && tooLarge < 0; k++) {
        tooLarge = fetch(connection, slices.get(k), fields);
      }
      if (tooLarge < 0) {
        return Table.of(fields.stream().map(field -> field.values.build()).toList());
      }
      List<Field> again = new ArrayList<>();
      for (Field field : fields) {
        again.add(
            new Field(
                field.name, again.size() == tooLarge ? "VARCHAR" : field.fetchedAs, fields.size()));
      }
      fields = again;
    }
  }

  private static List<Field> describe(DuckDBConnection connection, String query)
      throws SQLException {
    List<Map.Entry<String, String>> types = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("describe " + query)) {
      while (rows.next()) {
        types.add(Map.entry(rows.getString(1), rows.getString(2)));
      }
    }
    return types.stream()
        .map(own -> new Field(own.getKey(), fetchedAs(own.getKey(), own.getValue()), types.size()))
        .toList();
  }

  /** Whether a column of this SQL type fits into a table. */
  public static boolean canRead(String type) {
    return !type.matches("(?s).*]|(STRUCT|MAP|UNION)\\(.*|BLOB|BIT|INTERVAL");
  }

  /** The one of six SQL types into which a column is cast before it is read. */
  private static String fetchedAs(String name, String type) {
    if (!canRead(type)) {
      throw new DataException(
          "Column \"%s\" has the type %s. A table holds numbers, text, booleans and dates: convert"
              + " the column or leave it out.",
          name, type);
    }
    if (INTEGERS.contains(type)) {
      return type.contains("HUGE") || type.equals("UBIGINT") ? "HUGEINT" : "BIGINT";
    }
    if (type.matches("DECIMAL\\(\\d+,0\\)")) {
      return "HUGEINT";
    }
    if (type.equals("FLOAT") || type.startsWith("DECIMAL") || type.equals("\"NULL\"")) {
      return "DOUBLE";
    }
    if (type.startsWith("TIMESTAMP")) {
      return "TIMESTAMP";
    }
    return Set.of("DOUBLE", "BOOLEAN", "DATE").contains(type) ? type : "VARCHAR";
  }

  /** Fills the fields; gives the place of one whose integers are too large, or else -1. */
  private static int fetch(DuckDBConnection connection, String query, List<Field> fields)
      throws SQLException {
    StringJoiner select = new StringJoiner(", ", "select ", " from (" + query + "\n)");
    for (int j = 0; j < fields.size(); j++) {
      select.add("#" + (j + 1) + "::" + fields.get(j).fetchedAs);
    }
    try (PreparedStatement statement = connection.prepareStatement(select.toString());
        DuckDBChunkedResult result = statement.unwrap(DuckDBPreparedStatement.class).query()) {
      while (result.nextChunk()) {
        DuckDBDataChunkReader chunk = result.chunk();
        for (int j = 0; j < fields.size(); j++) {
          if (!fields.get(j).append(chunk.vector(j), chunk.rowCount())) {
            return j;
          }
        }
      }
    }
    return -1;
  }

  private static final class Field {
    final String name;
    final String fetchedAs;
    final ColumnBuilder values;

    Field(String name, String fetchedAs, int columns) {
      this.name = name;
      this.fetchedAs = fetchedAs;
      Column.Type type =
          switch (fetchedAs) {
            case "VARCHAR" -> Column.Type.TEXT;
            case "BOOLEAN", "DATE", "TIMESTAMP" -> Column.Type.valueOf(fetchedAs);
            default -> Column.Type.NUMBER;
          };
      this.values = new ColumnBuilder(name, type, columns);
    }

    boolean append(DuckDBReadableVector vector, long rows) {
      DuckDBColumnType type = vector.getType();
      for (long row = 0; row < rows; row++) {
        if (vector.isNull(row)) {
          values.addMissing();
          continue;
        }
        switch (type) {
          case DOUBLE -> values.add(vector.getDouble(row));
          case BOOLEAN -> values.add(vector.getBoolean(row) ? 1 : 0);
          case DATE -> values.add((double) vector.getLocalDate(row).toEpochDay());
          case TIMESTAMP -> values.add(Dates.micros(vector.getLocalDateTime(row)));
          case BIGINT, HUGEINT -> {
            long value =
                type == DuckDBColumnType.BIGINT
                    ? vector.getLong(row)
                    : clamp(vector.getHugeInt(row));
            if (value > 1L << 53 || value < -(1L << 53)) {
              return false;
            }
            values.add((double) value);
          }
          default -> values.add(vector.getString(row));
        }
      }
      return true;
    }

    private static long clamp(BigInteger value) {
      return value.bitLength() < Long.SIZE ? value.longValue() : Long.MAX_VALUE;
    }
  }
}
