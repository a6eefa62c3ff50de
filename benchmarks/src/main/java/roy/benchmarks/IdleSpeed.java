package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import roy.econometrics.linalg.Vectors;

/** How long Roy and Snakemake each take to find that a chain of 40 steps is up to date. */
public final class IdleSpeed {
  private static final int STEPS = 40;
  private static final int RUNS = 7;

  private IdleSpeed() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    StringBuilder study = new StringBuilder("[data.s0]\npath = 's0.csv'\n");
    StringBuilder rules = new StringBuilder("rule all:\n  input: 's" + STEPS + ".csv'\n");
    for (int k = 1; k <= STEPS; k++) {
      study.append("[sample.s" + k + "]\nsql = 'select * from s" + (k - 1) + "'\n");
      rules.append(
          "rule s"
              + k
              + ":\n  input: 's"
              + (k - 1)
              + ".csv'\n  output: 's"
              + k
              + ".csv'\n  shell: 'cp {input} {output}'\n");
    }
    try (TimedRun run = new TimedRun("1g")) {
      Files.writeString(run.file("s0.csv"), "x,y\n1,2\n3,4\n");
      Files.writeString(run.file("study.toml"), study);
      Files.writeString(run.file("Snakefile"), rules);
      List<String> snakemake = List.of("snakemake", "--cores", "1");
      run.seconds("run", "study.toml");
      run.seconds(snakemake);
      double[] best = Vectors.constant(3, Double.POSITIVE_INFINITY);
      for (int round = 0; round < RUNS; round++) {
        best[0] = Math.min(best[0], idle(run, run.seconds(snakemake), "Nothing to be done"));
        best[1] =
            Math.min(
                best[1],
                idle(
                    run,
                    run.seconds("run", "study.toml"),
                    "Stages: " + (2 * STEPS + 2) + " cached"));
        best[2] = Math.min(best[2], idle(run, run.seconds("status", "study.toml"), "up to date"));
      }
      Peer.printHeading();
      new Peer(best[0], new double[0])
          .print("roy run with nothing stale", "Snakemake", best[1], "");
      new Peer(best[0], new double[0]).print("roy status", "Snakemake", best[2], "");
    }
  }

  private static double idle(TimedRun run, double seconds, String expected) throws IOException {
    if (!Files.readString(run.file("log")).contains(expected)) {
      throw new IllegalStateException("the run did not say: " + expected);
    }
    return seconds;
  }
}
