package roy.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Csv;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * Whole processes as a user starts them, each from an empty store and beside its peer, and the time
 * from an edit to its report under roy watch.
 */
public final class WholeRuns {
  private static final String MODEL =
      "[data.d]\npath = 'd.csv'\n[model.m]\nmethod = 'regression'\nsample = 'd'\nformula = 'y ~ x + z | student + teacher + school^year'\ncluster = 'school'\n";

  private static final String WIDE =
      "[data.d]\npath = 'd.csv'\nmissing = [-1, -2, -3, -4, -5]\n[sample.s]\nsql = 'select c0 as y, c1, c2 from d'\n[model.m]\nmethod = 'regression'\nsample = 's'\nformula = 'y ~ c1 + c2'\n";
  private static final List<String> STUDY = List.of("study.toml");

  private WholeRuns() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    boolean fread = Peer.has("data.table");
    boolean fixest = fread && Peer.has("fixest");
    System.out.println(
        "| Task | Roy, seconds | CPU | MB | Peer | Its seconds | CPU | MB | Roy over the peer |\n"
            + "|---".repeat(9)
            + "|");
    try (TimedRun run = new TimedRun("")) {
      for (int rows : new int[] {5_000_000, 1_000_000}) {
        write(run, pupils(rows), MODEL);
        beside(
            run,
            "CSV to report, three sets of effects, " + Numbers.count(rows, "row"),
            "x",
            "fread and fixest",
            fixest ? script("whole_fixest") : Optional.empty());
      }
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
          WIDE);
      beside(
          run,
          "Three of 10,000 columns, 4,000 rows",
          "c1",
          "fread and lm",
          fread ? script("whole_fread") : Optional.empty());
      write(run, pupils(10_000), MODEL);
      Path first = FirstRelease.home();
      beside(
          run,
          "One small regression",
          "x",
          FirstRelease.NAME,
          Optional.of(own -> new Answer(own.afresh(first, STUDY), own.coefficient("x"))));
      beside(
          run,
          "The same",
          "x",
          "fread and fixest",
          fixest ? script("whole_fixest") : Optional.empty());
      System.out.println(
          "\nFrom saving an edit to its report, under roy watch: "
              + Numbers.fixed(edit(run), 2)
              + " s");
    }
  }

  /** A coefficient and its standard error, and what it took to get them. */
  private record Answer(Usage usage, double[] values) {}

  /** Another program that does the same task. */
  private interface Rival {
    Answer run(TimedRun folder) throws IOException, InterruptedException;
  }

  private static Optional<Rival> script(String name) {
    String file = Path.of("benchmarks", "peers", name + ".R").toAbsolutePath().toString();
    return Optional.of(
        run ->
            new Answer(
                run.usage(List.of("Rscript", file)),
                Files.readAllLines(run.file("answer.txt")).stream()
                    .mapToDouble(Double::parseDouble)
                    .toArray()));
  }

  /** The best of three runs of each, taken in turn. */
  private static void beside(
      TimedRun run, String task, String term, String name, Optional<Rival> rival)
      throws IOException, InterruptedException {
    Usage ours = new Usage(Double.POSITIVE_INFINITY, 0, 0);
    Usage theirs = ours;
    for (int round = 0; round < 3; round++) {
      ours = ours.faster(run.afresh(Path.of(""), STUDY));
      double[] estimate = run.coefficient(term);
      if (rival.isPresent()) {
        Answer answer = rival.get().run(run);
        new Peer(answer.usage().seconds(), answer.values()).gap(task, name, estimate, 1e-6);
        theirs = theirs.faster(answer.usage());
      }
    }
    System.out.println(
        "| "
            + task
            + " | "
            + ours.cells()
            + " | "
            + (rival.isEmpty()
                ? "None | | | |"
                : name
                    + " | "
                    + theirs.cells()
                    + " | "
                    + Numbers.fixed(ours.seconds() / theirs.seconds(), 2))
            + " |");
  }

  private static Table pupils(int rows) {
    return Table.of(
        ThreeWay.pupils(RandomStream.of(1, 0), rows, 0.2).columns().stream()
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
