package roy.pipelines;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Folders;

/** Clones the last commit, installs it, and uses it in other folders as the manual says. */
class InstallIT {
  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  static void install() throws IOException, InterruptedException {
    home = folder.resolve("my tools/lib/roy");
    new Shell(folder)
        .run(
            "git clone -q '"
                + Workspace.ROOT.toUri()
                + "' clone; make -C clone install PREFIX='"
                + folder.resolve("my tools")
                + "'")
        .expect(0, "Installed");
  }

  private static Shell user(String name) throws IOException {
    Shell shell = new Shell(folder.resolve(name));
    shell.environment.putAll(
        Map.of(
            "ROY_HOME",
            home.toString(),
            "PATH",
            folder.resolve("my tools/bin") + File.pathSeparator + System.getenv("PATH"),
            "TMPDIR",
            Files.createDirectories(folder.resolve("tmp-" + name)).toString()));
    return shell;
  }

  @Test
  void everyMethodsFirstStudyRunsWithoutNoiseAndRecoversItsTruth()
      throws IOException, InterruptedException {
    Shell shell = user("methods");
    shell.environment.remove("JAVA_OPTS");
    List<String> methods = shell.run("roy init --list").expect(0).out().lines().toList();
    assertTrue(methods.size() > 20);
    String log =
        shell
            .run(
                "for m in $(roy init --list); do roy init $m >/dev/null 2>&1; done; roy run --allow-scripts *.toml")
            .expect(0)
            .out();
    assertEquals(
        List.of(),
        log.lines()
            .filter(
                line ->
                    !line.matches(
                        "|\\[\\w+] .*|  .*|warning: .*|A first study|Stages: .*|Report: .*"))
            .toList());
    for (int width : new int[] {360, 1200}) {
      Browser.check(
          folder,
          methods.stream()
              .map(method -> folder.resolve("methods/output/" + method + "/report.html"))
              .toList(),
          width);
    }
    for (String method : methods) {
      Path output = folder.resolve("methods/output/study");
      Folders.delete(output);
      Files.move(output.resolveSibling(method), output);
      // The errors of the equilibrium's later steps leave out
      // those of the earlier ones.
      new Workspace(folder.resolve("methods"))
          .assertRecovered(
              method.equals("equilibrium") ? 0 : 1,
              group -> !group.startsWith("local_iv") && !method.equals("equilibrium"));
    }
    assertFalse(
        shell
            .run("../clone/bin/roy run --allow-scripts *.toml")
            .expect(0)
            .out()
            .contains(" ran in "));
  }

  @Test
  void theTutorialEndsInAPackageThatReplicatesElsewhere() throws IOException, InterruptedException {
    user("tutorial")
        .follow(Workspace.ROOT.resolve("docs/tutorial.md"))
        .expect(
            0,
            "stages are stale",
            "In earlier standard errors",
            "college: 4 identical, 0 within tolerance, 0 different.");
    Shell editor = new Shell(folder.resolve("editor"));
    editor
        .run(
            "jar xf ../tutorial/output/college-package.zip; cd college-package; sha256sum --quiet --check SHA256SUMS; make replicate; cmp exhibits/estimates.csv output/college/estimates.csv")
        .expect(0, "4 identical, 0 within tolerance, 0 different.");
    assertTrue(
        Files.exists(
            folder.resolve(
                "editor/college-package/program/source/econometrics/src/main/java/roy/econometrics/optimize/Newton.java")));
  }

  @Test
  void aJarAddsAMethodAndTheEstimatorsServeAsALibrary() throws IOException, InterruptedException {
    new Shell(folder.resolve("clone"))
        .run("mvn -B -q install -Pquick -pl econometrics -am")
        .expect(0);
    user("extending")
        .follow(Workspace.ROOT.resolve("docs/extending.md"))
        .expect(0, "Report: output/median/report.html", "The return is 0.100");
    Files.move(folder.resolve("extending/output/median"), folder.resolve("extending/output/study"));
    new Workspace(folder.resolve("extending")).assertRecovered(1, group -> true);
  }

  @Test
  void theShellCompletesCommands() throws IOException, InterruptedException {
    user("completion")
        .run(
            "bash -c '. \"../my tools/share/bash-completion/completions/roy\"; COMP_WORDS=(roy ver); COMP_CWORD=1; COMP_LINE=\"roy ver\"; _complete_roy 2>/dev/null; echo found:${COMPREPLY[@]}'")
        .expect(0, "found:verify");
  }
}
