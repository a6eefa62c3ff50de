package roy.data.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.duckdb.DuckDBConnection;
import roy.data.DataException;
import roy.data.Table;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;

/** Reads a Parquet file, through DuckDB. */
final class ParquetReader {
  /** DuckDB's hidden column, unless the file has one of that name. */
  private static final String ROW_NUMBER = "file_row_number";

  private ParquetReader() {}

  /** DuckDB needs a real file, and would take some characters in its path for a pattern. */
  static Table read(ByteSource source, Optional<Path> file, ReadOptions options, Remarks remarks)
      throws IOException {
    if (file.isPresent() && !file.get().toAbsolutePath().toString().matches("(?s).*[*?\\[].*")) {
      return read(file.get(), options, remarks);
    }
    Path copy = Files.createTempFile("roy", ".parquet");
    try (InputStream in = source.open()) {
      Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
      return read(copy, options, remarks);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private static Table read(Path file, ReadOptions options, Remarks remarks) {
    try (DuckDBConnection connection = DuckDb.open("", Map.of("temp_directory", ""))) {
      DuckDb.execute(
          connection,
          "set TimeZone = 'UTC'; set Calendar = 'gregorian'; set parquet_metadata_cache = true");
      String from =
          " from read_parquet("
              + DuckDb.literal(file.toAbsolutePath().toString())
              + ", hive_partitioning = false)";
      Table schema =
          QueryReader.read(
              connection, "select column_name, column_type from (describe select *" + from + ")");
      StringJoiner select = new StringJoiner(", ", "select ", from).setEmptyValue("");
      Selection selection =
          new Selection(names(connection, file, schema.texts("column_name")), options, remarks);
      for (int j : IntStream.range(0, schema.rows()).filter(selection::reads).toArray()) {
        String name = DuckDb.identifier(selection.name(j));
        String type = schema.text("column_type", j);
        if (QueryReader.canRead(type)) {
          select.add(
              value(connection, DuckDb.identifier(schema.text("column_name", j)), type, from)
                  + " as "
                  + name);
        } else {
          remarks.warn(
              "Column "
                  + name
                  + " has the type "
                  + type
                  + ", which a table cannot hold, and is left out.");
        }
      }
      if (select.length() == 0) {
        throw new DataException("The file has no column of numbers, text, booleans or dates.");
      }
      long rows =
          schema.texts("column_name").stream().anyMatch(ROW_NUMBER::equalsIgnoreCase)
              ? 0
              : (long) QueryReader.read(connection, "select count(*) as n" + from).numbers("n")[0];
      return Table.of(
          QueryReader.readInSlices(connection, select.toString(), ROW_NUMBER, rows)
              .columns()
              .stream()
              .map(column -> StoredDates.finite(column, remarks))
              .toList());
    } catch (SQLException e) {
      String cause =
          String.valueOf(e.getMessage())
              .replaceFirst("(?s)\\s*LINE \\d+:.*", "")
              .replaceFirst("(?s)^.*query result\\s*Error: ", "")
              .replaceFirst("^[\\w ]*Error: (Failed to read file \".*?\": )?", "");
      throw new DataException(
          e,
          "%s (%s). %s",
          cause.matches("(?is).*(supported|not implemented|encrypted).*")
              ? "The Parquet file uses a compression or an encoding that Roy does not support"
              : "Roy cannot read the Parquet file",
          cause,
          "If another program opens it, write it again from there with Snappy or zstd and plain encodings.");
    }
  }

  /** As the file has them. DuckDB would leave the first of two that differ by case as it is. */
  private static List<String> names(DuckDBConnection connection, Path file, List<String> unique)
      throws SQLException {
    Table schema =
        QueryReader.read(
            connection,
            "select name, coalesce(num_children, 0) as children from parquet_schema("
                + DuckDb.literal(file.toAbsolutePath().toString())
                + ")");
    List<String> names = new ArrayList<>();
    double nested = 0;
    for (int row = 1; row < schema.rows(); row++) {
      if (nested == 0) {
        names.add(schema.text("name", row));
      }
      nested = Math.max(0, nested - 1) + schema.numbers("children")[row];
    }
    return names.size() == unique.size() ? names : unique;
  }

  /**
   * Databases export identifiers as decimals. Where all are whole, they are read as integers, which
   * are never rounded.
   */
  private static String value(DuckDBConnection connection, String column, String type, String from)
      throws SQLException {
    if (type.startsWith("DECIMAL")
        && QueryReader.read(
                    connection,
                    "select count(*) as n"
                        + from
                        + " where "
                        + column
                        + " <> trunc("
                        + column
                        + ")")
                .numbers("n")[0]
            == 0) {
      return column + "::hugeint";
    }
    return type.equals("VARCHAR") ? "nullif(" + column + ", '')" : column;
  }
}
