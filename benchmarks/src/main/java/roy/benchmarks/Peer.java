package roy.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import roy.data.Csv;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;

/** What a script of benchmarks/peers found on the same data, and how long it took. */
record Peer(double seconds, double[] values) {
  /** The script gets the data as {@code d}, and prints its seconds and then its estimates. */
  static Peer run(String script, Table data) throws IOException, InterruptedException {
    Path file = Files.createDirectories(Path.of("benchmarks", "target")).resolve("peer.csv");
    Files.writeString(file, Csv.write(data));
    Process r =
        new ProcessBuilder(
                "Rscript",
                Path.of("benchmarks", "peers", "run.R").toString(),
                script,
                file.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(r.getInputStream().readAllBytes(), UTF_8);
    Files.delete(file);
    if (r.waitFor() != 0) {
      throw new IOException(
          "the peer " + script + " failed; benchmarks/install-peers installs what it needs");
    }
    double[] numbers = output.lines().mapToDouble(Double::parseDouble).toArray();
    return new Peer(numbers[0], Arrays.copyOfRange(numbers, 1, numbers.length));
  }

  /** Prints a row of a table, once it is sure that both sides reached the same answer. */
  void compare(String task, String peer, double ourSeconds, double[] ours, double tolerance) {
    print(task, peer, ourSeconds, Numbers.significant(gap(task, peer, ours, tolerance), 1));
  }

  /** Refuses answers that differ. */
  double gap(String task, String peer, double[] ours, double tolerance) {
    double gap = Vectors.max(Vectors.map(Vectors.plus(ours, -1, values), Math::abs));
    if (ours.length != values.length || !(gap <= tolerance)) {
      throw new IllegalStateException(
          task
              + ": Roy has "
              + Arrays.toString(ours)
              + ", but "
              + peer
              + " has "
              + Arrays.toString(values));
    }
    return gap;
  }

  /** Whether R can load a package. If not, it says so. */
  static boolean has(String library) throws InterruptedException {
    boolean loads;
    try {
      loads =
          new ProcessBuilder("Rscript", "-e", "library(" + library + ")")
                  .redirectErrorStream(true)
                  .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                  .start()
                  .waitFor()
              == 0;
    } catch (IOException noR) {
      loads = false;
    }
    if (!loads) {
      System.err.println("R cannot load " + library + ", so the rows that need it have no peer.");
    }
    return loads;
  }

  void print(String task, String peer, double ourSeconds, String gap) {
    System.out.println(
        "| "
            + String.join(
                " | ",
                task,
                Numbers.significant(ourSeconds, 3),
                peer,
                Numbers.significant(seconds, 3),
                Numbers.fixed(seconds / ourSeconds, 1),
                gap)
            + " |");
  }

  static void printHeading() {
    System.out.println(
        "| Task | Roy, seconds | Peer | Its seconds | Ratio | Largest gap |\n|---|---|---|---|---|---|");
  }
}
