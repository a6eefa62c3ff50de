package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.pipelines.Shell;
import roy.pipelines.Workspace;

/** What Roy says about files, outputs and locks is so. */
class WorkflowTest {
  private static final String MODEL =
      "[model.m]\nmethod = 'regression'\nsample = 'd'\nformula = 'y ~ x'\n[macros]\nslope = { model = 'm', term = 'x' }\n";
  private static final String STUDY = "[data.d]\npath = 'd.csv'\n" + MODEL;
  private static final String ROWS = "x,y\n0,1\n0,3\n1,4\n1,6\n";

  private Workspace work;

  @BeforeEach
  void create(@TempDir Path folder) throws IOException {
    work = new Workspace(Files.createDirectory(folder.resolve("A; B"))).study(STUDY);
    work.write("d.csv", ROWS);
  }

  private Workspace.Result roy(String command, String... flags) {
    return work.roy(work.arguments(command, flags));
  }

  @Test
  void anotherWavesFileDoesNotStandInForAMissingOne() throws IOException {
    work.write("archive/2019/d.csv", ROWS);
    work.environment.put("ROY_DATA_PATH", work.folder.resolve("archive").toString());
    work.study(STUDY.replace("d.csv", "2020/d.csv"))
        .run()
        .expect(0, "2019/d.csv under ROY_DATA_PATH is read");
    assertTrue(Files.readString(work.output("run.json")).contains("archive/2019/d.csv"));
    work.study(STUDY.replace("d.csv", "2020/d.csv") + "[data.before]\npath = '2019/d.csv'\n")
        .run()
        .expect(2, "which data.before reads");
  }

  @Test
  void dotsAfterALinkLeadWhereTheSystemGoes() throws IOException {
    work.write("far/d.csv", ROWS.replace("1,6", "1,8"));
    work.write("far/studies/study.toml", STUDY.replace("d.csv", "../d.csv"));
    Path link =
        Files.createSymbolicLink(
            work.folder.resolve("studies"), work.folder.resolve("far/studies"));
    String[] arguments = work.arguments("run");
    arguments[1] = link.resolve("study.toml").toString();
    work.roy(arguments).expect(0, "is 4.0000", "from outside its folder");
  }

  @Test
  void statusKnowsWhoseTheOutputsAre() throws IOException {
    work.study(STUDY + "[profile.robust]\nmodel.m.vcov = 'hc3'\n").run().expect(0);
    work.status("--check").expect(0, "up to date");
    work.run("--profile", "robust").expect(0);
    assertTrue(
        Files.readString(work.output("macros.tex")).startsWith("% Made with the profile robust"));
    assertFalse(
        work.status("--check")
            .expect(1, "made with the profile robust")
            .out()
            .contains("up to date"));
    work.run().expect(0);
    Files.writeString(work.output("macros.tex"), "edited");
    work.status("--check").expect(1, "macros.tex was edited");
    work.status().expect(0);
  }

  @Test
  void twoStudiesOfOneNameKeepTheirOwnOutputsAndHistories() throws IOException {
    work.run().expect(0);
    work.write("second/d.csv", ROWS.replace("1,6", "1,8"));
    String[] second = work.arguments("run");
    second[1] = work.write("second/study.toml", STUDY).toString();
    work.roy(second).expect(2, "has the same name");
    second[3] = work.folder.resolve("other").toString();
    work.roy(second).expect(0);
    roy("diff").expect(2, "needs two runs");
    work.roy("gc", "--store", work.store().toString(), "--keep", "1").expect(0, "Freed 0 results");
    work.status("--check").expect(0);
  }

  @Test
  void aStudyWithoutItsDataNeedsNoLockToBeSkipped() throws IOException {
    Files.delete(work.folder.resolve("d.csv"));
    roy("verify", "--skip-missing").expect(0, "Skipped");
  }

  @Test
  void gcKeepsWhatALockNames() throws IOException {
    roy("lock").expect(0);
    work.replace("d.csv", "1,6", "1,8");
    work.run().expect(0);
    work.roy("gc", "--store", work.store().toString(), "--keep", "1").expect(0);
    work.write("d.csv", ROWS);
    assertFalse(work.ran().contains("m"));
  }

  @Test
  void aLocksSettingsAreShownAndMayNotChangeAScript() throws IOException {
    Path marker = work.folder.resolve("marker");
    work.study(
        STUDY
            + "[model.own]\nmethod = 'script'\nsample = 'd'\ncommand = ['sh']\ncode = 'echo term,estimate >output.csv; echo a,1 >>output.csv'\n");
    roy("lock", "--allow-scripts", "--set", "model.m.vcov=hc1").expect(0);
    roy("verify", "--allow-scripts").expect(0, "its lock sets model.m.vcov=hc1");
    roy("package", "--allow-scripts").expect(2, "other settings");
    work.replace("study.lock", "model.m.vcov=hc1", "model.own.command=['touch', '" + marker + "']");
    roy("verify", "--allow-scripts").expect(2, "change a script");
    assertFalse(Files.exists(marker));
  }

  @Test
  void anInputThatIsEditedDuringTheRunIsNotPackagedAndNoOldOutputStays() throws IOException {
    work.run().expect(0);
    work.study(
        STUDY
            + "[model.own]\nmethod = 'script'\nsample = 'd'\ncommand = ['sh']\ncode = \"cd '"
            + work.folder
            + "'; ls output/study >seen; echo 1,9 >>d.csv; cd -; echo term,estimate >output.csv\"\n");
    roy("package", "--allow-scripts").expect(2, "changed while the study ran");
    assertEquals(
        "report.html",
        work.read("seen")
            .lines()
            .filter(name -> name.contains("."))
            .collect(Collectors.joining(" ")));
  }

  @Test
  void aScriptsWarningsVersionsTablesAndFiguresAreKept() throws IOException {
    Workspace.program("Rscript");
    Workspace.program("python3");
    Files.write(work.write("lib/weights.bin", ""), new byte[] {0, 13, 10, (byte) 200});
    work.write(
        "fit.R",
        "library(foreign); stopifnot(identical(readBin('lib/weights.bin', 'raw', 9), as.raw(c(0, 13, 10, 200))))\nfor (k in 1:12) warning('algorithm did not converge')\n"
            + "write.csv(data.frame(group = 'all', mean = 3.5), 'tables/means.csv', row.names = FALSE)\nwriteLines('<svg xmlns=\"http://www.w3.org/2000/svg\"/>', 'figures/fit.svg')\n");
    work.study(
        STUDY
            + "[model.own]\nmethod = 'script'\nsample = 'd'\nscript = 'fit.R'\nhelpers = ['lib/weights.bin']\n"
            + "[sample.made]\nmethod = 'script'\ninputs = ['d']\ncommand = ['python3']\ncode = \"import shutil, warnings; warnings.warn('thin'); shutil.copy('d.csv', 'output.csv')\"\n");
    work.run("--allow-scripts").expect(0);
    work.run("--allow-scripts").expect(0, "did not converge", "UserWarning: thin");
    assertTrue(
        Files.readString(work.output("tables/own-log.csv"))
            .matches("(?s).*Software,R,.*foreign.*"));
    assertTrue(Files.readString(work.output("tables/made-log.csv")).contains("Python"));
    assertTrue(
        Files.readString(work.output("tables/own-table-means.csv")).contains("3.5")
            && Files.exists(work.output("figures/own-figure-fit.svg")));
  }

  @Test
  void restrictionOutlastsASimulationAndAPrivateFileClosesTheStore() throws IOException {
    Files.setPosixFilePermissions(
        work.folder.resolve("d.csv"), PosixFilePermissions.fromString("rw-------"));
    work.study(
        "[data.d]\nsimulate = 'covariates'\nrows = 50\ncovariates = { x = {}, y = {} }\naccess = 'restricted'\n"
            + MODEL);
    roy("package", "--set", "data.d.path=" + work.folder.resolve("d.csv")).expect(0);
    Path top = work.output("../study-package");
    assertFalse(Files.exists(top.resolve("d.csv")) || Files.exists(top.resolve("moved")));
    assertTrue(Files.readString(top.resolve("exhibits/macros.tex")).contains("(withheld)"));
    assertEquals(
        "rwx------", PosixFilePermissions.toString(Files.getPosixFilePermissions(work.store())));
    Files.writeString(top.resolve(".DS_Store"), "");
    roy("package", "--set", "data.d.path=" + work.folder.resolve("d.csv")).expect(0);
  }

  @Test
  void otherAlphabetsCompileInLatex() throws Exception {
    Path latex = Workspace.program("pdflatex");
    work.study(
            STUDY
                + "[table.u]\ntitle = 'η, ψ and ή in Łódź, Częstochowa, Київ, Hà Nội and 北京'\nmodels = ['m']\n")
        .run()
        .expect(0);
    work.write(
        "a.tex",
        "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\\listoftables\\input{output/study/tables/u-table}\\end{document}");
    for (int pass = 0; pass < 2; pass++) {
      new Shell(work.folder).run(latex + " -interaction=nonstopmode a.tex").expect(0);
    }
  }
}
