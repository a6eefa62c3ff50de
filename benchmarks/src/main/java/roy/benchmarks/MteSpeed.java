package roy.benchmarks;

import com.google.inject.Guice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Csv;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.read.DataFiles;
import roy.data.read.ReadOptions;
import roy.pipelines.cli.Wiring;
import roy.pipelines.engine.Rehearsal;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;

/**
 * Local IV's bootstrap beside plain R on the paper's specification, and what a second thread gains.
 */
public final class MteSpeed {
  private static final int REPLICATES = 250;
  private static final String PEER = "glm.fit and locpoly";

  /** R bins the propensity, so its curve is only this close. */
  private static final double TOLERANCE = 0.005;

  private MteSpeed() {}

  /** Takes no arguments. It needs chv/chv2011.csv under ROY_DATA_PATH. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path file =
        Path.of(
            Objects.requireNonNullElse(System.getenv("ROY_DATA_PATH"), ""), "chv", "chv2011.csv");
    if (!Files.exists(file)) {
      System.err.println("Skipped: local IV needs chv/chv2011.csv under ROY_DATA_PATH.");
      return;
    }
    Table men = DataFiles.read(file, ReadOptions.DEFAULTS).table();
    Table many = Table.concat(Collections.nCopies(10, men));
    String bundled = Files.readString(Path.of("studies", "marginal-returns.toml"));
    int from = bundled.indexOf("[model.returns]");
    String study =
        "[data.men]\npath = 'men.csv'\n"
            + bundled.substring(from, bundled.indexOf("index =", from))
            + "estimators = ['local_iv']\n";
    Peer.printHeading();
    try (TimedRun run = new TimedRun("4g")) {
      Files.writeString(run.file("study.toml"), study);
      Files.writeString(run.file("men.csv"), Csv.write(men));
      Study plan =
          Guice.createInjector(new Wiring(Map.of()))
              .getInstance(StudyPlanner.class)
              .plan(run.file("study.toml"), StudyFile.Overrides.NONE);
      Step step = plan.select("returns.local_iv.bootstrap").get(0);
      Rehearsal earlier =
          new Rehearsal(plan, other -> plan.withAncestors(step.upstream()).contains(other.name()));
      Map<String, Table> inputs = new HashMap<>();
      step.inputs()
          .forEach(
              (name, input) ->
                  inputs.put(name, earlier.table(input.stage(), input.table()).orElseThrow()));
      IntFunction<Table> replicate =
          ((ReplicatedStage) step.stage()).task().prepare(new StageContext(inputs, 1L, null));
      Peer.run("local_iv", men)
          .compare(
              "250 replicates on 1,747 rows, one thread",
              PEER,
              Timing.bestOf(
                  5, () -> IntStream.rangeClosed(1, REPLICATES).mapToObj(replicate).toList()),
              curve(earlier.table("returns.local_iv", Estimates.TABLE).orElseThrow()),
              TOLERANCE);

      Files.writeString(run.file("men.csv"), Csv.write(many));
      double whole = run.seconds("run", "study.toml");
      Peer.run("local_iv", many)
          .compare(
              "The whole run on 17,470 rows",
              PEER,
              whole,
              curve(
                  DataFiles.read(run.file("output/study/estimates.csv"), ReadOptions.DEFAULTS)
                      .table()),
              TOLERANCE);

      compareThreads(run, step.name(), 1500);
      compareThreads(run, step.name(), 6000);
    }
  }

  private static void compareThreads(TimedRun run, String stage, int replicates)
      throws IOException, InterruptedException {
    double[] seconds = new double[2];
    for (int threads = 1; threads <= 2; threads++) {
      seconds[threads - 1] =
          run.seconds(
              "run",
              "study.toml",
              "--stage",
              stage,
              "--force",
              "--set",
              "model.returns.bootstrap=" + replicates,
              "--threads",
              Integer.toString(threads));
    }
    System.out.println(
        "\n"
            + Numbers.count(replicates)
            + " replicates on 17,470 rows: "
            + Numbers.fixed(seconds[0], 1)
            + " s on one thread, "
            + Numbers.fixed(seconds[1], 1)
            + " s on two, a ratio of "
            + Numbers.fixed(seconds[0] / seconds[1], 2));
  }

  private static double[] curve(Table rows) {
    Estimates estimates = Estimates.from(rows);
    return Stream.of("0.20", "0.50", "0.80")
        .mapToDouble(u -> estimates.value("local_iv", "mte_" + u))
        .toArray();
  }
}
