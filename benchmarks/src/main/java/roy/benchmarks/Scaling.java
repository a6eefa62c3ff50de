package roy.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.random.RandomStream;

/**
 * Times whole runs of bin/roy from an empty store, in a fixed heap, at a size and at a tenth of it.
 */
public final class Scaling {
  private static final List<String> NAMES = IntStream.range(1, 20).mapToObj(j -> "x" + j).toList();
  private static final int COLUMNS = NAMES.size() + 1;

  private Scaling() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.out.println(
        "| Run | Heap | Rows | Seconds | At a tenth of the rows | Ratio |\n|---|---|---|---|---|---|");
    print(
        "CSV of 20 columns to an OLS report",
        "4g",
        5_000_000,
        time(csvStudy(), 5_000_000, "4g"),
        time(csvStudy(), 500_000, "4g"));
    print(
        "The paper's MTE specification and its policy, 250 replicates",
        "2g",
        100_000,
        time(mteStudy(100_000), 0, "2g"),
        time(mteStudy(10_000), 0, "2g"));
  }

  private static void print(String run, String heap, int rows, double seconds, double atATenth) {
    System.out.println(
        "| "
            + String.join(
                " | ",
                run,
                heap,
                Numbers.count(rows),
                Numbers.fixed(seconds, 1),
                Numbers.fixed(atATenth, 1),
                Numbers.fixed(seconds / atATenth, 1))
            + " |");
  }

  private static void writeCsv(Path file, int rows) throws IOException {
    RandomStream random = RandomStream.of(1, 0);
    try (Writer csv = Files.newBufferedWriter(file)) {
      csv.write("y," + String.join(",", NAMES) + "\n");
      for (int cell = 0; cell < rows * COLUMNS; cell++) {
        csv.write(
            BigDecimal.valueOf(Math.round(1e6 * random.normal()), 6).toPlainString()
                + (cell % COLUMNS == COLUMNS - 1 ? "\n" : ","));
      }
    }
  }

  private static String csvStudy() {
    return "[data.raw]\npath = 'data.csv'\n[sample.kept]\nsql = 'select * from raw'\nkeep = [{ where = 'y > -3' }]\n"
        + "[model.ols]\nmethod = 'regression'\nsample = 'kept'\nvcov = 'hc1'\nformula = 'y ~ "
        + String.join(" + ", NAMES)
        + "'\n";
  }

  /** The bundled study up to its sensitivity analysis, with the default options of local IV. */
  private static String mteStudy(int rows) throws IOException {

    String study = Files.readString(Path.of("studies", "marginal-returns.toml"));
    return study
        .substring(0, study.indexOf("[model.no_dropouts]"))
        .replace("rows = 1747", "rows = " + rows)
        .replaceAll("(?m)^(index|linearity_test|outcome_limits|sweep) =.*$", "");
  }

  /** With a CSV file of so many rows, if any. */
  private static double time(String study, int rows, String heap)
      throws IOException, InterruptedException {
    try (TimedRun run = new TimedRun(heap)) {
      writeCsv(run.file("data.csv"), rows);
      Files.writeString(run.file("study.toml"), study);
      return run.seconds("run", "study.toml");
    }
  }
}
