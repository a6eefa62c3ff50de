package roy.data.write;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import org.duckdb.DuckDBConnection;
import roy.data.Csv;
import roy.data.Labels;
import roy.data.Table;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.TableLoader;

/** The formats in which a sample can be exported. */
public enum DataFormat {
  CSV,
  PARQUET,
  DTA;

  public String ending() {
    return "." + name().toLowerCase(Locale.ROOT);
  }

  /** Only a Stata file keeps the labels. */
  public void write(Table table, Labels labels, Path file) throws IOException {
    switch (this) {
      case CSV -> {
        try (Writer out = Files.newBufferedWriter(file)) {
          Csv.writeData(table, out);
        }
      }
      case DTA -> StataWriter.write(table, labels, file);
      case PARQUET -> {
        try (DuckDBConnection connection = DuckDb.open("", Map.of("temp_directory", ""))) {
          TableLoader.load(connection, "main", "sample", table);
          DuckDb.execute(
              connection,
              "copy main.\"sample\" to "
                  + DuckDb.literal(file.toAbsolutePath().toString())
                  + " (format parquet, use_tmp_file false)");
        } catch (SQLException e) {
          throw new IOException(e.getMessage(), e);
        }
      }
    }
  }
}
