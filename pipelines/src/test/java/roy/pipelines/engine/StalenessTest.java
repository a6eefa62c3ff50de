package roy.pipelines.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.duckdb.DuckDBConnection;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Sha256;
import roy.data.duckdb.DuckDb;
import roy.data.duckdb.QueryReader;
import roy.pipelines.Workspace;
import roy.provenance.Store;

/** Each rule of docs/staleness.md, by the stages that run. */
class StalenessTest {
  static final String STUDY =
      """
      title = "Rules"
      seed = 3
      [data.men]
      path = "men.csv"
      [sample.adults]
      sql = "select *, s80 > 12 as college from men"
      [model.ols]
      method = "regression"
      sample = "adults"
      formula = "lw80 ~ s80 + expr80"
      [model.returns]
      method = "mte"
      sample = "adults"
      outcome = "lw80 ~ iq"
      choice = "college ~ iq + med"
      bootstrap = 30
      [policy.more]
      model = "returns"
      set = { med = "med + 1" }
      """;

  private static final String FIRST_ROW =
      "0,0,0,1,1,1,8,93,35,68,19,31,12,12,0.462,10.635,0,2,5.9,6.645";
  private static final Set<String> BOOTSTRAPS =
      Set.of("returns.normal.bootstrap", "returns.local_iv.bootstrap");

  @TempDir static Path template;
  private Workspace work;

  /**
   * The study is run once, and each test gets a copy of the folder: so moving it all reruns
   * nothing.
   */
  @BeforeAll
  static void runOnce() throws IOException {
    Workspace first = new Workspace(template).study(STUDY);
    Files.copy(Workspace.GRILICHES, template.resolve("men.csv"));
    assertEquals(first.ran(), first.field("status").keySet());
  }

  @BeforeEach
  void copy(@TempDir Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(template)) {
      for (Path file : files.skip(1).toList()) {
        Files.copy(file, folder.resolve(template.relativize(file).toString()));
      }
    }
    work = new Workspace(folder);
  }

  /** Those that ran, apart from the report phase. */
  private Set<String> computed(String... flags) throws IOException {
    Set<String> ran = work.ran(flags);
    Map<String, String> phases = work.field("phase");
    return ran.stream()
        .filter(stage -> !phases.get(stage).equals("report"))
        .collect(Collectors.toSet());
  }

  @Test
  void touchingOrMovingAFileRerunsNothing() throws IOException {
    Path moved =
        Files.move(
            work.folder.resolve("men.csv"),
            Files.createDirectory(work.folder.resolve("sub folder")).resolve("renamed.txt"));
    Files.setLastModifiedTime(moved, FileTime.fromMillis(0));
    work.replace("study.toml", "men.csv", "sub folder/renamed.txt");
    assertEquals(Set.of(), work.ran());
  }

  @Test
  void reformattingTheStudyOrSpellingOutADefaultRerunsNothing() throws IOException {
    work.replace(
        "study.toml",
        "\"lw80 ~ s80 + expr80\"",
        "'lw80~s80+ expr80' # a comment\nvcov = \"classical\"");
    work.replace(
        "study.toml",
        "\"select *, s80 > 12 as college from men\"",
        "\"\"\"\n select * ,s80 > 12 as college -- why\n from men;\"\"\"");
    work.replace(
        "study.toml", "bootstrap = 30", "bandwidth = 0.322\n\nyears = 1.0\nbootstrap = 30");
    work.write("study.toml", "\uFEFF" + work.read("study.toml").replace("\n", "\r\n"));
    assertEquals(Set.of(), work.ran());
  }

  @Test
  void aStageWhoseOutputIsUnchangedStopsTheRerun() throws IOException {
    work.write("men.csv", work.read("men.csv").replace(',', ';'));
    assertEquals(Set.of("men", "report"), work.ran());
  }

  @Test
  void editingAColumnThatNoModelUsesEstimatesNothing() throws IOException {
    work.replace("men.csv", FIRST_ROW, FIRST_ROW.replace(",35,", ",36,"));
    assertEquals(Set.of("men", "adults", "more.data"), computed());
  }

  @Test
  void editingALabelEstimatesNothingAndReachesTheTables() throws IOException {
    work.replace(
        "study.toml",
        "path = \"men.csv\"",
        "path = \"men.csv\"\nlabels = { expr80 = \"Experience\" }");
    assertEquals(Set.of("men", "adults"), computed());
    assertTrue(
        Files.readString(work.output("tables/ols-coefficients.tex")).contains("{Experience} &"));
  }

  @Test
  void editingAColumnRerunsTheModelsThatUseItAndGoingBackFindsTheOldResults() throws IOException {
    String before = Files.readString(work.output("report.html"));
    work.replace("men.csv", FIRST_ROW, FIRST_ROW.replace("10.635", "11"));
    work.status().expect(0, "file changed", "waits for men");
    assertEquals(Set.of("men", "adults", "more.data", "ols"), computed());
    assertEquals("input data changed in expr80", work.field("reason").get("ols"));

    Files.copy(
        Workspace.GRILICHES, work.folder.resolve("men.csv"), StandardCopyOption.REPLACE_EXISTING);
    assertEquals(Set.of(), work.ran());
    assertEquals(before, Files.readString(work.output("report.html")));
  }

  @Test
  void anOptionRerunsItsOwnEstimatorAndGoingBackFindsTheOldResults() throws IOException {
    String[] change = {"--set", "model.returns.bandwidth=0.25"};
    work.status(change).expect(0, "option bandwidth changed from 0.322 to 0.25");
    assertEquals(
        Set.of(
            "returns.local_iv",
            "returns.local_iv.checks",
            "returns.local_iv.bootstrap",
            "returns.weights",
            "more.local_iv"),
        computed(change));
    assertEquals(Set.of(), work.ran());
  }

  @Test
  void moreReplicatesComputeOnlyTheNewOnesAndGiveWhatAFreshRunGives() throws IOException {
    String[] more = {"--set", "model.returns.bootstrap=41"};
    assertEquals(
        Set.of(
            "returns.normal.bootstrap",
            "returns.local_iv.bootstrap",
            "more.normal",
            "more.local_iv"),
        computed(more));
    assertTrue(
        work.field("reason")
            .get("returns.normal.bootstrap")
            .endsWith("computed 11 of 41 replicates"));
    Map<String, String> extended = work.field("result_hash");

    work.run(more[0], more[1], "--force", "--threads", "1").expect(0);
    assertTrue(
        work.field("reason")
            .get("returns.normal.bootstrap")
            .endsWith("computed 41 of 41 replicates"));
    assertEquals(extended, work.field("result_hash"));

    work.run("--set", "model.returns.bootstrap=33").expect(0, "computed 0 of 33 replicates");
  }

  @Test
  void aSeedComesFromTheStudysAndTheStagesName() throws IOException {
    Map<String, String> before = work.field("result_hash");
    work.replace("study.toml", "[model.ols]", "[model.twin]\nextends = \"returns\"\n[model.ols]");
    assertEquals(Set.of("twin.normal.bootstrap", "twin.local_iv.bootstrap"), computed());
    Map<String, String> after = work.field("result_hash");
    assertEquals(before.get("returns.normal.bootstrap"), after.get("returns.normal.bootstrap"));
    assertNotEquals(after.get("twin.normal.bootstrap"), after.get("returns.normal.bootstrap"));

    work.study(STUDY.replace("seed = 3", "seed = 4"));
    assertEquals(
        Stream.concat(BOOTSTRAPS.stream(), Stream.of("more.normal", "more.local_iv"))
            .collect(Collectors.toSet()),
        computed());
  }

  @Test
  void editedOrDeletedOutputsAreRestoredAndOtherFilesLeftAlone() throws IOException {
    String estimates = Files.readString(work.output("estimates.csv"));
    Files.writeString(work.output("estimates.csv"), "edited");
    Files.delete(work.output("figures/returns-figure-1-normal.svg"));
    Files.delete(work.output("../index.html"));
    Path own = Files.writeString(work.output("tables/mine.tex"), "mine");
    assertEquals(Set.of(), work.ran());
    assertEquals(estimates, Files.readString(work.output("estimates.csv")));
    assertTrue(
        Files.exists(work.output("figures/returns-figure-1-normal.svg"))
            && Files.exists(work.output("../index.html")));

    work.study(STUDY.substring(0, STUDY.indexOf("[policy"))).run().expect(0);
    assertFalse(Files.exists(work.output("tables/more-effects.tex")));
    assertTrue(Files.exists(own));
  }

  @Test
  void aRunStopsAtTheStageAskedForAndForceRecomputesIt() throws IOException {
    assertEquals(Set.of("returns.normal"), work.ran("--stage", "returns.normal", "--force"));
    assertTrue(Files.exists(work.output("estimates.csv")));
    assertEquals(
        Set.of("ols", "returns.propensity", "returns.linear"),
        work.ran("--stage", "first-stage", "--force"));

    assertEquals(Set.of("ols"), work.ran("--stage", "ols", "--set", "model.ols.vcov=hc3"));
    assertFalse(Files.exists(work.output("estimates.csv")));
    assertTrue(Files.readString(work.output("report.html")).contains("no current report"));
    work.run("--stage", "returns.nromal").expect(2, "Did you mean \"returns.normal\"");
  }

  @Test
  void aStoredTableThatWasChangedIsNoticedAndComputedAgain() throws Exception {
    String estimates = Files.readString(work.output("estimates.csv"));
    try (DuckDBConnection store =
        DuckDb.open(work.store().resolve("store.duckdb").toString(), Map.of())) {
      String hash =
          QueryReader.read(
                  store,
                  "select table_hash from results join run_stages using (key) where stage = 'adults' and name = 'data'")
              .text("table_hash", 0);
      DuckDb.execute(
          store,
          "update content." + DuckDb.identifier(hash) + " set lw80 = lw80 + 1 where s80 = 12");
    }
    work.run("--stage", "ols", "--force").expect(0, "did not match its hash");
    assertEquals(Set.of("adults", "ols"), work.stages("ran"));
    assertEquals(estimates, Files.readString(work.output("estimates.csv")));
  }

  @Test
  void theIndexIsOnlyACopyOfWhatTheDatabaseKnows() throws IOException {
    Files.writeString(work.store().resolve("index"), "damaged");
    work.status("--set", "model.ols.vcov=hc1")
        .expect(0, "option vcov changed from classical to hc1");
    assertEquals(Set.of(), work.ran());
    Files.delete(work.store().resolve("store.duckdb"));
    work.status().expect(0, "it has not run before");
  }

  @Test
  void aStoreInUseRefusesASecondRunButAnswersStatus() throws Exception {
    try (Store held = Store.open(work.store())) {
      held.publish();
      work.run().expect(3, "in use");
      Workspace.finish(work.start(work.folder, List.of(), work.arguments("run")))
          .expect(3, "in use");
      Workspace.finish(work.start(work.folder, List.of(), work.arguments("status")))
          .expect(0, "up to date");
    }
  }

  @Test
  void aStoreOfANewerFormatIsRefusedAndLeftAsItIs() throws Exception {
    Path database = work.store().resolve("store.duckdb");
    try (DuckDBConnection store = DuckDb.open(database.toString(), Map.of())) {
      DuckDb.execute(store, "update format set version = 99");
    }
    String before = Sha256.of(database);
    work.run().expect(2, "format 99");
    assertEquals(before, Sha256.of(database));
  }

  @Test
  void aRunWithNothingStaleLoadsNeitherBeamNorDuckDb() throws Exception {
    work.run().expect(0);
    String log =
        Workspace.finish(work.start(work.folder, List.of("-verbose:class"), work.arguments("run")))
            .expect(0, "roy.pipelines.engine.StudyRun")
            .out();
    assertFalse(log.contains("org.apache.beam") || log.contains("org.duckdb.DuckDBNative"));
  }

  @Test
  void recompilingWithOtherLayoutRerunsNothingAndChangingAnEstimatorRerunsItsStages()
      throws Exception {
    String source =
        Files.readString(
            Workspace.ROOT.resolve("econometrics/src/main/java/roy/econometrics/mte/LocalIv.java"));
    assertTrue(source.contains("CELLS = 1000") && source.contains("midpoints ="));
    runRecompiled(
        source.replace(";\n", "; // moved\n\n").replaceAll("(?<![.])midpoints", "middles"));
    assertEquals(Set.of(), work.stages("ran"));

    runRecompiled(source.replace("CELLS = 1000", "CELLS = 500"));
    assertEquals(
        Set.of(
            "returns.local_iv",
            "returns.local_iv.bootstrap",
            "returns.local_iv.checks",
            "returns.weights",
            "more.local_iv",
            "returns.exhibits",
            "more.exhibits",
            "report"),
        work.stages("ran"));
    assertEquals(
        "class roy.econometrics.mte.LocalIv changed", work.field("reason").get("returns.local_iv"));
  }

  private void runRecompiled(String source) throws Exception {
    Path classes = Files.createDirectories(work.folder.resolve("classes"));
    String[] arguments = {
      "-encoding",
      "UTF-8",
      "--release",
      "17",
      "-proc:none",
      "-XDstringConcat=inline", // As in pom.xml.
      "-cp",
      System.getProperty("java.class.path"),
      "-d",
      classes.toString(),
      work.write("LocalIv.java", source).toString()
    };
    assertEquals(
        0, javax.tools.ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments));
    Workspace.finish(work.start(classes, List.of(), work.arguments("run"))).expect(0);
  }

  @Test
  void aTemplateRerunsOnlyTheReport() throws Exception {
    String style =
        Files.readString(
            Workspace.ROOT.resolve("reports/src/main/resources/roy/reports/templates/style.css"));
    work.write("classes/roy/reports/templates/style.css", style + "h1 { color: teal; }");
    Workspace.finish(work.start(work.folder.resolve("classes"), List.of(), work.arguments("run")))
        .expect(0, "template roy/reports/templates/style.css changed");
    assertEquals(Set.of("report"), work.stages("ran"));
    assertTrue(Files.readString(work.output("report.html")).contains("color: teal"));
  }

  @Test
  void anotherLocaleAndProcessorAndThreadCountGiveTheSameBits() throws Exception {
    Map<String, String> before = work.field("result_hash");
    List<String> elsewhere =
        List.of(
            "-Duser.language=tr",
            "-Duser.country=TR",
            "-Duser.timezone=Asia/Kolkata",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:TieredStopAtLevel=4",
            "-XX:UseAVX=0");
    Workspace.finish(
            work.start(work.folder, elsewhere, work.arguments("run", "--force", "--threads", "3")))
        .expect(0);
    assertEquals(before.keySet(), work.stages("ran"));
    assertEquals(before, work.field("result_hash"));
  }
}
