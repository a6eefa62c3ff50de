package roy.pipelines.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.inject.Guice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.AtomicFiles;
import roy.data.Folders;
import roy.pipelines.Shell;
import roy.pipelines.Workspace;
import roy.pipelines.cli.Wiring;
import roy.pipelines.study.StudyPlanner;

/** The built program, killed, interrupted and starved, against the hashes of an undisturbed run. */
class FaultsIT {
  private static final String ROY =
      "exec '" + Workspace.ROOT.resolve("bin/roy") + "' run study.toml --store store ";

  /** From 20,000 rows on, a task holds ten replicates, so this bootstrap has sixty. */
  private static final String STUDY =
      """
      seed = 7
      [data.d]
      simulate = 'covariates'
      rows = 20000
      covariates = { income = {}, drive = {}, luck = {} }
      [sample.s]
      sql = 'select income, income + drive as score, score + luck > 0 as private from d'
      export = ['dta']
      [model.m]
      method = 'sensitivity'
      sample = 's'
      formula = 'score ~ private + income'
      bootstrap = 600
      """;

  private static Map<String, String> undisturbed;
  private Workspace work;
  private Shell shell;

  @BeforeAll
  static void runOnce(@TempDir Path folder) throws IOException {
    Workspace calm = new Workspace(folder).study(STUDY);
    calm.run().expect(0);
    undisturbed = calm.field("result_hash");
  }

  @BeforeEach
  void create(@TempDir Path folder) throws IOException {
    work = new Workspace(folder).study(STUDY);
    shell = new Shell(folder);
    shell.environment.put("TMPDIR", Files.createDirectory(folder.resolve("tmp")).toString());
  }

  private void finishesAsIfUndisturbed() throws IOException, InterruptedException {
    // As if a minute had passed for the folder of any process that was killed before it could lock
    // it.
    shell.run("find tmp -mindepth 1 -maxdepth 1 -exec touch -t 200001010000 {} +");
    shell.run(ROY).expect(0);
    assertEquals(undisturbed, work.field("result_hash"));
    assertEquals(
        List.of(),
        shell
            .run(
                "find tmp -mindepth 1; find store output -name '*.part' -o -name work -o -name '*.wal'")
            .out()
            .lines()
            .toList());
  }

  /** Waits until so many tasks have ended, and a little longer for the last commit. */
  private void await(Process run, int tasks) throws IOException, InterruptedException {
    while (run.isAlive()
        && shell.run("find store/work -name '*.done' 2>/dev/null").out().lines().count() < tasks) {
      Thread.sleep(20);
    }
    assertTrue(run.isAlive(), "the run ended before " + tasks + " tasks were seen");
  }

  @Test
  void aKillAtAnyMomentLosesNoFinishedStage() throws IOException, InterruptedException {
    Random random = new Random(10);
    for (int round = 0; round < 2; round++) {
      Folders.delete(work.store());
      Set<String> finished = new TreeSet<>();
      for (int kill = 0; kill < 5; kill++) {
        Process run = shell.start(ROY + "> log 2>&1");
        run.waitFor(500 + random.nextInt(6000), TimeUnit.MILLISECONDS);
        run.destroyForcibly().waitFor();
        assertTrue(run.exitValue() == 0 || run.exitValue() == 137, work.read("log"));
        Pattern.compile("] (\\S+) ran in")
            .matcher(work.read("log"))
            .results()
            .forEach(
                stage -> assertTrue(finished.add(stage.group(1)), stage.group(1) + " ran twice"));
      }
      finishesAsIfUndisturbed();
      assertTrue(work.stages("cached").containsAll(finished));
    }
  }

  @Test
  void aBootstrapKilledLateDoesOnlyTheRest() throws IOException, InterruptedException {
    Process run = shell.start(ROY + "--threads 1 > log 2>&1");
    await(run, 50);
    run.destroyForcibly().waitFor();
    finishesAsIfUndisturbed();
    int computed =
        Integer.parseInt(
            work.field("reason").get("m").replaceFirst(".*computed (\\d+) of 600.*", "$1"));
    // Two of the fifty tasks were the cleaning, and a few may have been on their way to the store.
    assertTrue(computed <= 200, computed + " replicates");
  }

  @Test
  void aKilledAuditDoesOnlyTheRest() throws IOException, InterruptedException {
    String audit = ROY.replace(" run ", " audit ") + "--samples 30 --set model.m.bootstrap=20 ";
    work.run("--set", "model.m.bootstrap=20").expect(0);
    Process run = shell.start(audit + "--threads 1 > log 2>&1");
    await(run, 15);
    run.destroyForcibly().waitFor();
    shell.run(audit).expect(0, " stored. That will take");
    String resumed = work.read("output/study/audit.csv");
    Folders.delete(work.store());
    shell.run(audit).expect(0, "30 samples to run.");
    assertEquals(work.read("output/study/audit.csv"), resumed);
  }

  @Test
  void anInterruptStopsItAndLeavesNoOldReport() throws IOException, InterruptedException {
    work.run("--set", "model.m.bootstrap=10").expect(0);
    Process run = shell.start(ROY + "--set model.m.bootstrap=6000");
    await(run, 3);
    shell.run(ROY).expect(3, "in use by another run");
    // A test's children may be deaf to SIGINT, and Java treats SIGTERM the same.
    shell.run("kill " + run.pid());
    Workspace.finish(run).expect(143, "Stopped. Finished stages and tasks are stored");
    assertTrue(Files.readString(work.output("report.html")).contains("no current report"));
    finishesAsIfUndisturbed();
  }

  @Test
  void tooLittleHeapGetsAdviceAndLosesNothing() throws IOException, InterruptedException {
    work.run("--stage", "clean").expect(0);
    shell
        .run("export JAVA_OPTS=-Xmx96m; " + ROY + "--set data.d.rows=5000000")
        .expect(1, "ran out of", "JAVA_OPTS=-Xmx");
    finishesAsIfUndisturbed();
    assertTrue(work.stages("cached").contains("s"));
  }

  @Test
  void aFullDiskGetsAdviceAndLosesNothing() throws IOException, InterruptedException {
    assumeTrue(Files.exists(Path.of("/dev/full")), "it needs /dev/full");
    work.run("--stage", "clean").expect(0);
    Process run = shell.start(ROY);
    await(run, 1);
    Files.createSymbolicLink(
        AtomicFiles.draftOf(work.store().resolve("index")), Path.of("/dev/full"));
    Workspace.finish(run).expect(2, "Free some disk space");
    finishesAsIfUndisturbed();
    assertTrue(work.field("reason").get("m").contains("computed 0 of 600"));
  }

  @Test
  void flinkGivesTheSameHashesThoughItLosesAWorker() throws IOException, InterruptedException {
    String cluster = "'" + Workspace.ROOT.resolve("cluster/local") + "' ";
    work.write(
        "study.toml",
        STUDY
            + """
        [data.people]
        simulate = 'mte'
        """
            + Guice.createInjector(new Wiring(Map.of()))
                .getInstance(StudyPlanner.class)
                .methods()
                .get("mte")
                .starter()
                .simulation()
            + """
        [model.returns]
        method = 'mte'
        sample = 'people'
        outcome = 'lwage ~ ability'
        choice = 'college ~ ability + tuition'
        estimators = ['normal']
        bootstrap = 0
        [policy.cheaper]
        model = 'returns'
        set = { tuition = 'tuition - 0.5' }
        """);
    work.run().expect(0);
    Map<String, String> embedded = work.field("result_hash");
    String audit =
        ROY.replace(" run ", " audit ") + "--model m --samples 3 --set model.m.bootstrap=10 ";
    shell.run(audit).expect(0);
    String audited = work.read("output/study/audit.csv");
    Folders.delete(work.store());
    String port = Integer.toString(20_000 + 2 * (int) (ProcessHandle.current().pid() % 5000));
    shell.environment.put("FLINK_PORT", port);
    try {
      shell.run(cluster + "start cluster").expect(0);
      Process run =
          shell.start(
              ROY + "--runner flink --flink-master 127.0.0.1:" + port + " --work store/work");
      await(run, 15);
      ProcessHandle.of(Long.parseLong(work.read("cluster/worker-1.pid").strip()))
          .orElseThrow()
          .destroyForcibly();
      Workspace.finish(run).expect(0);
      assertEquals(embedded, work.field("result_hash"));
      shell
          .run(audit + "--runner flink --flink-master 127.0.0.1:" + port + " --work store/work")
          .expect(0, "computed 3 of 3");
      assertEquals(audited, work.read("output/study/audit.csv"));
    } finally {
      shell.run(cluster + "stop cluster").expect(0);
    }
    shell
        .run(ROY + "--runner flink --flink-master 127.0.0.1:" + port + " --stage m --force")
        .expect(1, "The Flink cluster at 127.0.0.1:" + port + " did not finish");
  }
}
