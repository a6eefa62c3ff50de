package roy.benchmarks;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.layout.Field;
import roy.data.layout.Layout;
import roy.data.read.DataFiles;
import roy.data.read.ReadOptions;
import roy.econometrics.random.RandomStream;

/** A fixed-width file of a million rows and 20 columns beside its CSV twin. */
public final class ReadingSpeed {
  private static final int ROWS = 1_000_000;
  private static final int COLUMNS = 20;
  private static final int WIDTH = 7;

  private ReadingSpeed() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException {
    try (TimedRun run = new TimedRun("")) {
      write(run.file("a.dat"), run.file("a.csv"));
      Optional<Layout> layout =
          Optional.of(
              Layout.of(
                  IntStream.range(0, COLUMNS)
                      .mapToObj(
                          j ->
                              new Field(
                                  "x" + j,
                                  1,
                                  WIDTH * j + 1,
                                  WIDTH * (j + 1),
                                  false,
                                  j % 4 == 0 ? 2 : 0,
                                  List.of()))
                      .toList()));
      double fixed = Double.POSITIVE_INFINITY;
      double csv = Double.POSITIVE_INFINITY;
      for (int round = 0; round < 4; round++) {
        long start = System.nanoTime();
        Table first = DataFiles.read(run.file("a.dat"), ReadOptions.DEFAULTS, layout).table();
        long between = System.nanoTime();
        Table second = DataFiles.read(run.file("a.csv"), ReadOptions.DEFAULTS).table();
        csv = Math.min(csv, (System.nanoTime() - between) / 1e9);
        fixed = Math.min(fixed, (between - start) / 1e9);
        if (!first.digest().equals(second.digest())) {
          throw new IllegalStateException("the two files differ");
        }
      }
      System.out.println(
          "A million rows: fixed width "
              + Numbers.fixed(fixed, 2)
              + " s, CSV "
              + Numbers.fixed(csv, 2)
              + " s, ratio "
              + Numbers.fixed(fixed / csv, 2));
    }
  }

  /** As IPUMS writes them: padded with zeros, and every fourth with implied decimals. */
  private static void write(Path fixedFile, Path csvFile) throws IOException {
    RandomStream random = RandomStream.of(1, 1);
    try (BufferedWriter fixed = Files.newBufferedWriter(fixedFile);
        BufferedWriter csv = Files.newBufferedWriter(csvFile)) {
      csv.write(
          IntStream.range(0, COLUMNS)
              .mapToObj(j -> "x" + j)
              .collect(Collectors.joining(",", "", "\n")));
      for (int row = 0; row < ROWS; row++) {
        for (int j = 0; j < COLUMNS; j++) {
          int value = random.below(j % 2 == 0 ? 10_000_000 : 1000);
          fixed.write(Integer.toString(10_000_000 + value), 1, WIDTH);
          csv.write(
              (j % 4 == 0
                      ? value / 100 + "." + Integer.toString(100 + value % 100).substring(1)
                      : Integer.toString(value))
                  + (j + 1 < COLUMNS ? "," : "\n"));
        }
        fixed.write('\n');
      }
    }
  }
}
