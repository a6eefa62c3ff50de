package roy.data.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.duckdb.DuckDBConnection;
import roy.data.DataException;
import roy.data.Table;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;

/** Reads a Parquet file, through DuckDB. */
final class ParquetReader {
  private ParquetReader() {}

  /** DuckDB needs a real file, and would take some characters in its path for a pattern. */
  static Table read(ByteSource source, Optional<Path> file, Remarks remarks) throws IOException {
    if (file.isPresent() && !file.get().toAbsolutePath().toString().matches("(?s).*[*?\\[].*")) {
      return read(file.get(), remarks);
    }
    Path copy = Files.createTempFile("roy", ".parquet");
    try (InputStream in = source.open()) {
      Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
      return read(copy, remarks);
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  private static Table read(Path file, Remarks remarks) {
    try (DuckDBConnection connection = DuckDb.open("", Map.of("temp_directory", ""))) {
      DuckDb.execute(connection, "set TimeZone = 'UTC'; set Calendar = 'gregorian'");
      String from =
          " from read_parquet("
              + DuckDb.literal(file.toAbsolutePath().toString())
              + ", hive_partitioning = false)";
      Table schema =
          QueryReader.read(
              connection, "select column_name, column_type from (describe select *" + from + ")");
      StringJoiner select = new StringJoiner(", ", "select ", from).setEmptyValue("");
      for (int j = 0; j < Limits.columns(schema.rows()); j++) {
        String name = DuckDb.identifier(schema.text("column_name", j));
        String type = schema.text("column_type", j);
        if (QueryReader.canRead(type)) {
          select.add(type.equals("VARCHAR") ? "nullif(" + name + ", '') as " + name : name);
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
      return QueryReader.read(connection, select.toString());
    } catch (SQLException e) {
      throw new DataException(
          e,
          "The Parquet file is damaged: %s",
          String.valueOf(e.getMessage())
              .replaceFirst("(?s)\\s*LINE \\d+:.*", "")
              .replaceFirst("(?s)^.*query result\\s*Error: ", ""));
    }
  }
}
