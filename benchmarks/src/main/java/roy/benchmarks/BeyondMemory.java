package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.duckdb.DuckDBConnection;
import roy.data.Numbers;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;

/**
 * A Parquet file of 50 million rows and 20 columns, joined and filtered to a tenth, goes to a
 * report in a heap of 2 GB. The estimate is checked against DuckDB's own.
 */
public final class BeyondMemory {

  private static final String SAMPLE =
      "select * from pupils join schools using (school) where year = 2005";

  private BeyondMemory() {}

  /** Takes no arguments. It needs some 20 GB of disk. */
  public static void main(String[] arguments)
      throws IOException, InterruptedException, SQLException {
    System.out.println("| Rows | Seconds | CPU | MB |\n|---|---|---|---|");
    double tenth = time(5_000_000);
    System.out.println(
        "\nTen times the rows take "
            + Numbers.fixed(time(50_000_000) / tenth, 1)
            + " times as long.");
  }

  private static double time(int rows) throws IOException, InterruptedException, SQLException {
    try (TimedRun run = new TimedRun("2g");
        DuckDBConnection connection = DuckDb.open("", Map.of("threads", "2"))) {
      String others =
          IntStream.range(0, 14)
              .mapToObj(
                  k -> ", hash(i, " + k + ") % " + (k < 7 ? "100" : "1000000 / 1e3") + " as c" + k)
              .collect(Collectors.joining());
      write(
          connection,
          run,
          "pupils",
          "select i // 10 as student, i // 10 % 2500 as school, 2000 + i % 10 as year, 'track ' || hash(i) % 5 as track, hash(i, 20) % 100000 / 1e5 as x, 0.3 * x + hash(i, 21) % 100000 / 1e5 as y"
              + others
              + " from range("
              + rows
              + ") t(i)");
      write(
          connection,
          run,
          "schools",
          "select i as school, i // 25 as district from range(2500) t(i)");
      Files.writeString(
          run.file("study.toml"),
          "[data.pupils]\npath = 'pupils.parquet'\n[data.schools]\npath = 'schools.parquet'\n[sample.s]\nsql = '"
              + SAMPLE
              + "'\n[model.m]\nmethod = 'regression'\nsample = 's'\nformula = 'y ~ x'\ncluster = 'district'\n");
      Usage usage = run.afresh(Path.of(""), List.of("study.toml"));
      new Peer(
              0,
              QueryReader.read(connection, "select regr_slope(y, x) as slope from (" + SAMPLE + ")")
                  .numbers("slope"))
          .gap("The slope", "DuckDB", new double[] {run.coefficient("x")[0]}, 1e-9);
      System.out.println("| " + Numbers.count(rows) + " | " + usage.cells() + " |");
      return usage.seconds();
    }
  }

  private static void write(DuckDBConnection connection, TimedRun run, String name, String query)
      throws SQLException {
    String file = DuckDb.literal(run.file(name + ".parquet").toAbsolutePath().toString());
    DuckDb.execute(
        connection,
        "copy (" + query + ") to " + file + "; create view " + name + " as from " + file);
  }
}
