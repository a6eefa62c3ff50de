package roy.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Csv;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * Whole processes as a user starts them, each from an empty store, and the time from an edit to its
 * report under roy watch.
 */
public final class WholeRuns {
  private static final String MODEL =
      "[data.d]\npath = 'd.csv'\n[model.m]\nmethod = 'regression'\nsample = 'd'\nformula = 'y ~ x + z | student + teacher + school^year'\ncluster = 'school'\n";

  private WholeRuns() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.out.println("| Task | Seconds |\n|---|---|");
    for (int rows : new int[] {10_000, 1_000_000, 5_000_000}) {
      try (TimedRun run = new TimedRun("4g")) {
        write(run, pupils(rows), MODEL);
        print(
            "CSV to report, three sets of effects, " + Numbers.count(rows, "row"),
            run.seconds("run", "study.toml"));
        if (rows == 10_000) {
          print("From saving an edit to its report, under roy watch", edit(run));
        }
      }
    }
    try (TimedRun run = new TimedRun("1g")) {
      RandomStream random = RandomStream.of(1, 0);
      write(
          run,
          Table.of(
              IntStream.range(0, 10_000)
                  .mapToObj(
                      j ->
                          Column.ofNumbers(
                              "c" + j, Vectors.generate(4000, row -> random.below(26) - 5)))
                  .toList()),
          "[data.d]\npath = 'd.csv'\nmissing = [-1, -2, -3, -4, -5]\n[sample.s]\nsql = 'select c0 as y, c1, c2 from d'\n[model.m]\nmethod = 'regression'\nsample = 's'\nformula = 'y ~ c1 + c2'\n");
      print("Three of 10,000 columns, 4,000 rows, in 1 GB", run.seconds("run", "study.toml"));
    }
  }

  private static Table pupils(int rows) {
    return Table.of(
        LinearSpeed.pupils(RandomStream.of(1, 0), rows, 0.2).columns().stream()
            .map(
                column ->
                    Column.ofNumbers(
                        column.name(),
                        Vectors.map(column.numbers(), value -> Math.rint(1e6 * value) / 1e6)))
            .toList());
  }

  private static void write(TimedRun run, Table data, String study) throws IOException {
    try (Writer out = Files.newBufferedWriter(run.file("d.csv"))) {
      Csv.writeData(data, out);
    }
    Files.writeString(run.file("study.toml"), study);
  }

  private static void print(String task, double seconds) {
    System.out.println("| " + task + " | " + Numbers.fixed(seconds, 2) + " |");
  }

  /** The median of nine edits, each of which adds a new regressor. */
  private static double edit(TimedRun run) throws IOException, InterruptedException {
    Process watch =
        new ProcessBuilder(Path.of("bin", "roy").toAbsolutePath().toString(), "watch", "study.toml")
            .directory(run.file("").toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    try (BufferedReader said = watch.inputReader()) {
      double[] seconds = new double[10];
      for (int k = 0; k < seconds.length; k++) {
        long start = System.nanoTime();
        if (said.lines().noneMatch(line -> line.startsWith("Report:"))) {
          throw new IOException("roy watch has ended");
        }
        seconds[k] = (System.nanoTime() - start) / 1e9;
        Thread.sleep(1500);
        Files.writeString(
            run.file("study.toml"), MODEL.replace("x + z", "x + z + I(x > 0." + k + ")"));
      }
      return Quantiles.of(Arrays.copyOfRange(seconds, 1, seconds.length), 0.5);
    } finally {
      watch.destroy();
      watch.waitFor();
    }
  }
}
