package roy.pipelines.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import roy.data.Folders;
import roy.pipelines.Workspace;

/** Results that go through a shared folder. */
class SharingTest {
  private static final String MODEL =
      "[model.m]\nmethod = 'sensitivity'\nsample = 'd'\nformula = 'y ~ x + z'\nbootstrap = 30\n";
  private static final String STUDY =
      "[data.d]\nsimulate = 'covariates'\nrows = 20000\ncovariates = { x = {}, y = {}, z = {} }\nexport = 'csv'\n"
          + MODEL;

  @TempDir Path folder;

  private Workspace member(String name, String study) throws IOException {
    return new Workspace(folder.resolve(name)).study(study);
  }

  private Workspace.Result roy(Workspace member, String command) {
    return member.roy(member.arguments(command, "--shared", folder.resolve("shared").toString()));
  }

  @Test
  void aColleagueEstimatesNothingAndVerifyStillComputes() throws IOException {
    Workspace first = member("first", STUDY);
    first.roy(first.arguments("lock")).expect(0);
    roy(first, "push").expect(0);
    Workspace second = member("second", STUDY);
    roy(second, "pull").expect(0, "and 0 were here.");
    assertEquals(Set.of(), second.ran());
    assertEquals(
        Files.readString(first.output("estimates.csv")),
        Files.readString(second.output("estimates.csv")));
    second.write("study.lock", first.read("study.lock"));
    second.roy(second.arguments("verify", "--cached")).expect(0, "computed 30 of 30");
    roy(member("third", STUDY.replace("= 30", "= 40")), "run").expect(0, "computed 10 of 40");
  }

  @Test
  void aSpoiltFileIsNotUsed() throws IOException {
    Workspace first = member("first", STUDY);
    first.run().expect(0);
    roy(first, "push").expect(0);
    List<Path> tables = Folders.files(folder.resolve("shared/roy-1/tables"));
    byte[] other = Files.readAllBytes(tables.get(0));
    for (Path table : tables) {
      Files.write(table, other);
    }
    Workspace second = member("second", STUDY);
    roy(second, "run").expect(0, "does not match its hash");
    assertEquals(first.field("result_hash"), second.field("result_hash"));
  }

  @Test
  void rowsOfRestrictedDataStayUnlessTheStudyAllowsIt() throws IOException {
    Workspace maker = member("maker", STUDY);
    maker.run("--stage", "d").expect(0);
    String study =
        "[data.d]\npath = '"
            + maker.output("samples/d-simulated.csv")
            + "'\naccess = 'restricted'\n"
            + MODEL;
    Workspace first = member("first", study);
    first.run().expect(0);
    roy(first, "push").expect(0, "with rows of restricted data stay here");
    assertTrue(
        Folders.files(folder.resolve("shared")).stream()
            .allMatch(file -> file.toFile().length() < 5000));
    assertFalse(roy(member("second", study), "run").expect(0).err().contains("replicates"));
    first.replace("study.toml", "access", "share_rows = true\naccess");
    first.run().expect(0);
    assertFalse(roy(first, "push").expect(0).out().contains("stay here"));
  }

  @Test
  void twoPushAtOnceAndOneIsKilledWithNothingLost() throws IOException, InterruptedException {
    Workspace first =
        member(
            "first",
            STUDY
                .replace("20000", "300000")
                .replace("= 30\n", "= 2\n")
                .replace("export = 'csv'\n", ""));
    first.run().expect(0);
    Workspace second = member("second", first.read("study.toml"));
    second.run().expect(0);
    Path shared = Files.createDirectories(folder.resolve("shared/roy-1/tables"));
    List<Process> pushes = new ArrayList<>();
    for (Workspace member : List.of(first, second)) {
      pushes.add(
          member.start(
              folder,
              List.of(),
              member.arguments("push", "--shared", folder.resolve("shared").toString())));
    }
    while (pushes.get(0).isAlive() && Objects.requireNonNull(shared.toFile().list()).length == 0) {
      Thread.sleep(5);
    }
    pushes.get(0).destroyForcibly().waitFor();
    Workspace.finish(pushes.get(1)).expect(0);
    Workspace third = member("third", first.read("study.toml"));
    assertEquals("", roy(third, "pull").expect(0).err());
    assertEquals(Set.of(), third.ran());
  }
}
