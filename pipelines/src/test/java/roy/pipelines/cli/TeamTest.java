package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Folders;
import roy.data.Sha256;
import roy.data.Table;
import roy.pipelines.Workspace;

/** Locks, differences, queries, garbage, scripts and exports. */
class TeamTest {
  private static final String STUDY =
      """
      [data.d]
      path = 'd.csv'
      [sample.s]
      sql = 'select * from d'
      [model.m]
      method = 'regression'
      sample = 's'
      formula = 'y ~ x'
      """;

  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) throws IOException {
    work = new Workspace(folder).study(STUDY);
    work.write("d.csv", "x,y,note\n0,1,a\n0,3,=b\n1,4,\n1,6,\"é, \"\"q\"\"\"\n");
  }

  private Workspace.Result roy(String command, String... flags) {
    return work.roy(work.arguments(command, flags));
  }

  @Test
  void verifyTellsIdenticalFromCloseFromDifferent() throws IOException {
    roy("verify").expect(2, "no such lock file");
    roy("lock", "--set", "model.m.vcov=hc1").expect(0);
    roy("verify").expect(0, "m ran in", "3 identical, 0 within tolerance, 0 different.");
    assertEquals(
        List.of(work.store().resolve("verify/lock")),
        Folders.files(work.store().resolve("verify")));
    work.replace("study.toml", "select *", "select * replace (y + 1e-10 * x as y)");
    roy("verify", "--cached")
        .expect(0, "1 identical, 2 within tolerance", "The first stage that diverges is s.");
    work.replace("study.toml", "1e-10", "0.001");
    roy("verify", "--cached").expect(1, "2 different", "coefficients x is 3.001, not 3");
    roy("package", "--set", "model.m.vcov=hc1").expect(1, "The results differ");
    work.replace("study.toml", "model.m", "model.n");
    work.replace("study.lock", "model.m", "model.n");
    roy("verify", "--cached").expect(1, "the lock lacks it", "the study no longer has it");
    work.replace("study.lock", "format = 1", "format = 2");
    roy("verify").expect(2, "from a newer Roy");
    work.write("study.lock", "format = 1\nstages = { a = 1 }");
    roy("verify").expect(2, "is damaged");
  }

  @Test
  void diffNamesTheCellsTheStagesAndTheMoveInStandardErrors() throws IOException {
    roy("diff").expect(2, "There is no store");
    work.run().expect(0);
    roy("diff").expect(2, "needs two runs");
    work.replace("d.csv", "1,6,", "1,8,");
    work.run().expect(0);
    // The slope goes from 3, with an error of √2, to 4.
    String out =
        roy("diff")
            .expect(
                0,
                "1 row changed; cells that differ by position: y 1",
                "file changed",
                "input data changed in y")
            .out();
    assertTrue(
        out.replaceAll(" +", " ")
            .contains("m coefficients x 3.0000 (1.4142) 4.0000 (2.2361) 1.0000 0.71"),
        out);
    assertTrue(Files.readString(work.output("diff.html")).contains("0.71"));
    work.write("d.csv", "x,y,z\n0,1,0\n0,3,0\n1,4,0\n1,6,0\n2,2,0\n");
    work.run().expect(0);
    roy("diff", "--from", "1")
        .expect(
            0,
            "from 4 to 5 rows; new columns: z; columns removed: note; 1 new or edited, and 0 gone or edited");
  }

  @Test
  void aQueryReadsResultsAndChangesNothing() throws IOException {
    work.run().expect(0);
    assertEquals(
        "n\n3\n",
        roy("query", "select round(estimate, 9) as n from estimates where term = 'x';")
            .expect(0)
            .out());
    roy(
            "query",
            "select sum(y) as total, (select count(*) from runs) as runs, (select count(*) from \"m.warnings\") from s")
        .expect(0, "14,1,0");
    roy("query", "show tables").expect(0, "m.estimates");
    for (String sql :
        List.of(
            "delete from store.results",
            "select 1); delete from store.results; select (1",
            "copy s to '" + work.folder.resolve("leak.csv") + "'",
            "from '" + work.folder.resolve("d.csv") + "'")) {
      roy("query", sql).expect(2, "The query failed");
    }
    assertEquals(Set.of(), work.ran());
    work.replace("study.toml", "y ~ x", "x ~ y");
    roy("query", "from m").expect(2, "stale stages are left out");
  }

  @Test
  void gcFreesOldResultsAndKeepsTheLastRunsWithTheirReplicates() throws IOException {
    work.study(
        "[data.d]\nsimulate = 'covariates'\nrows = 40000\ncovariates = { x = {}, y = {}, z = {} }\n[model.m]\nmethod = 'sensitivity'\nsample = 'd'\nformula = 'y ~ x + z'\nbootstrap = 10\n");
    for (int seed = 1; seed <= 3; seed++) {
      work.run("--set", "seed=" + seed).expect(0);
    }
    Path database = work.store().resolve("store.duckdb");
    long before = Files.size(database);
    work.roy("gc", "--store", work.store().toString(), "--dry-run")
        .expect(0, "Would free 6 results");
    assertFalse(work.status("--set", "seed=1").out().contains("stale"));
    work.roy("gc", "--store", work.store().toString()).expect(0, "Freed 6 results");
    assertTrue(Files.size(database) < 0.8 * before);
    assertEquals(Set.of(), work.ran("--set", "seed=2"));
    work.run("--set", "seed=3", "--set", "model.m.bootstrap=20").expect(0, "computed 10 of 20");
    assertTrue(work.ran("--set", "seed=1").contains("d"));
  }

  @Test
  void scriptsRunOnlyWhenAllowedAndAreCachedLikeAnyStage() throws IOException {
    Workspace.program("Rscript");
    Workspace.program("python3");
    work.write(
        "double it; touch hacked.py",
        "import csv\nrows = list(csv.DictReader(open('d.csv', encoding='utf-8')))\nassert rows[1]['note'] == '=b'\nopen('output.csv', 'w').write('x,y\\n' + ''.join(f\"{r['x']},{2 * int(r['y'])}\\n\" for r in rows))\n");
    work.write("lib/slope.R", "slope <- function(d) coef(lm(y ~ x, d))[[2]]\n");
    work.write(
        "fit.R",
        "source('slope.R'); m <- read.csv('m.csv')\nwrite.csv(data.frame(term = 'ratio', estimate = slope(read.csv('data.csv')) / m$estimate[m$term == 'x']), 'output.csv', row.names = FALSE)\n");
    work.study(
        STUDY
            + "[sample.twice]\nmethod = 'script'\nscript = 'double it; touch hacked.py'\ninputs = ['d']\n[model.own]\nmethod = 'script'\nsample = 'twice'\nscript = 'fit.R'\nhelpers = ['lib/slope.R']\nmodels = ['m']\n");
    work.run().expect(2, "--allow-scripts");
    work.run("--allow-scripts").expect(0);
    assertEquals(2, work.estimates("own").value("coefficients", "ratio"), 1e-12);
    assertEquals(Set.of(), work.ran("--allow-scripts"));
    work.write("lib/slope.R", "stop('no slope today')\n");
    work.run("--allow-scripts").expect(1, "fit.R ended with status 1", "no slope today");
    assertTrue(work.stages("cached").contains("twice"));
    work.run("--allow-scripts", "--set", "model.own.command=['no-such-program']")
        .expect(2, "cannot be started");
  }

  @Test
  void aStudyWithErrorsRunsNoScriptToFindMore() throws IOException {
    Path trace = work.folder.resolve("trace");
    work.study(
            STUDY
                + "typo = 1\n[sample.t]\nmethod = 'script'\ninputs = ['d']\ncommand = ['sh']\ncode = \"touch '"
                + trace
                + "'\"\n")
        .run()
        .expect(2, "typo");
    assertFalse(Files.exists(trace));
  }

  @Test
  void exportsReadBackInRAndAreRestored() throws IOException, InterruptedException {
    work.study(
            STUDY.replace(
                    "select * from d'",
                    "select *, nullif(x / 3, 0) as \"if\", make_date(2001, 2, y) as day, repeat(note, 3000) as long from d'\nexport = ['csv', 'parquet', 'dta']\nlabels = { y = 'Pay' }")
                + "[macros]\nslope = { model = 'm', term = 'x', decimals = 1, scale = -100 }\n")
        .run()
        .expect(0);
    assertEquals(
        "\\newcommand{\\slope}{\\ensuremath{-300.0}}\n\\newcommand{\\slopeSE}{\\ensuremath{141.4}}\n",
        Files.readString(work.output("macros.tex")));
    String hash = Sha256.of(work.output("samples/s.dta"));
    Files.writeString(work.output("samples/s.dta"), "edited");
    work.run().expect(0);
    assertEquals(hash, Sha256.of(work.output("samples/s.dta")));
    assertEquals(work.csv("samples/s.csv").digest(), work.csv("samples/s.parquet").digest());
    Workspace.rPackage("haven");
    Table inR =
        work.r(
            "d <- haven::read_dta('output/study/samples/s.dta')\ndata.frame(third = d$`_if`, day = format(d$day, 'on %d.%m.%Y'), note = d$note, size = nchar(d$`_long`), label = attr(d$y, 'label'))");
    assertArrayEquals(
        new double[] {Double.NaN, Double.NaN, 1 / 3.0, 1 / 3.0}, inR.numbers("third"), 1e-14);
    assertArrayEquals(new double[] {3000, 6000, 0, 18000}, inR.numbers("size"));
    assertEquals(
        List.of("on 06.02.2001", "é, \"q\"", "Pay"),
        Stream.of("day", "note", "label").map(name -> inR.text(name, 3)).toList());
    work.study(STUDY).run().expect(0);
    assertFalse(Files.exists(work.output("samples/s.dta")));
  }

  @Test
  void studiesThatRunSideBySideGetWhatEachGetsAlone() throws IOException {
    work.run("--threads", "1").expect(0);
    Map<String, String> alone = work.field("result_hash");
    Folders.delete(work.store());
    work.roy(
            work.arguments(
                "run",
                work.write("twin.toml", STUDY).toString(),
                work.write("bad.toml", STUDY.replace("y ~ x", "I(0 * y) ~ x")).toString(),
                "--threads",
                "3"))
        .expect(2, "twin", "in every row");
    assertEquals(alone, work.field("result_hash"));
    assertEquals(
        Files.readString(work.output("estimates.csv")),
        Files.readString(work.output("../twin/estimates.csv")));
    assertFalse(Files.exists(work.store().resolve("work")));
  }
}
