package roy.pipelines;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import roy.data.Csv;
import roy.data.Folders;
import roy.data.Table;
import roy.provenance.Run;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.provenance.StoredResult;

/** Holds this version to what {@code dist/freeze} kept of each release. */
class ReleaseTest {
  @TempDir Path folder;

  static List<Path> releases() throws IOException {
    return in(Workspace.ROOT.resolve("pipelines/src/test/resources/releases"), ".zip");
  }

  private static List<Path> in(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> found = files.filter(file -> file.toString().endsWith(ending)).sorted().toList();
      assertFalse(found.isEmpty(), folder.toString());
      return found;
    }
  }

  private Workspace unpack(Path release) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(release);
        Stream<Path> entries = Files.walk(zip.getPath("/"))) {
      for (Path entry : entries.filter(Files::isRegularFile).toList()) {
        Path file = folder.resolve(entry.toString().substring(1));
        Files.createDirectories(file.getParent());
        Files.copy(entry, file);
      }
    }
    return new Workspace(folder);
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsStoreOpensWholeAndTakesNewRuns(Path release) throws IOException {
    Workspace work = unpack(release);
    work.status().expect(0);
    List<Run> before = readWhole(work);
    assertEquals(2, before.size());
    try (Store store = Store.open(work.store())) {
      StoredResult sample =
          store.catalog().find(before.get(1).stage("analysis").orElseThrow().key()).orElseThrow();
      Table first =
          store.read(sample.table("data"), List.of("name", "born", "seen")).take(new int[] {0, 1});
      assertEquals(
          List.of(
              "name,born,seen",
              ",2000-01-02,2020-02-29T12:00",
              "Zoë 2,2000-01-03,2020-02-29T12:00"),
          Csv.write(first).lines().toList());
    }
    work.run("--set", "model.returns.bootstrap=25").expect(0);
    assertEquals(before, readWhole(work).subList(0, 2));
  }

  /** Reads every table of every run, which checks it against the hash that the release gave it. */
  private static List<Run> readWhole(Workspace work) {
    try (Store store = Store.open(work.store())) {
      List<Run> runs = store.history().runs("study");
      for (StageRun stage : runs.stream().flatMap(run -> run.stages().stream()).toList()) {
        StoredResult result = store.catalog().find(stage.key()).orElseThrow();
        assertEquals(stage.resultHash(), result.hash(), stage.name());
        result.tables().values().forEach(table -> assertEquals(table, store.read(table).digest()));
      }
      return runs;
    }
  }

  /**
   * A correction that moves this study's results makes their stages differ, and must be named here.
   */
  @ParameterizedTest
  @MethodSource("releases")
  void itsLockVerifiesAndItsOutputsKeepTheirColumnsAndRows(Path release) throws IOException {
    Workspace work = unpack(release);
    Folders.delete(work.store());
    long stages =
        work.read("study.lock").lines().filter(line -> line.startsWith("[stages.")).count();
    work.roy(work.arguments("verify", "--cached")).expect(0, stages + " identical");
    for (Path kept : in(folder.resolve("kept"), ".csv")) {
      List<String> then = Files.readAllLines(kept);
      List<String> now = Files.readAllLines(work.output(kept.getFileName().toString()));
      assertTrue((now.get(0) + ",").startsWith(then.get(0) + ","), now.get(0));
      assertKept(names(then), names(now), kept);
    }
  }

  private static Set<String> names(List<String> rows) {
    return rows.stream()
        .map(row -> row.replaceFirst("^(([^,]*,){3}).*", "$1"))
        .collect(Collectors.toSet());
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsStudiesAndFlagsAreStillAccepted(Path release) throws IOException {
    Workspace work = unpack(release);
    for (Path study : in(folder.resolve("studies"), ".toml")) {
      work.roy("graph", study.toString()).expect(0);
      for (String profile : matches("(?m)(?<=^\\[profile\\.)\\w+", Files.readString(study))) {
        work.roy("graph", study.toString(), "--profile", profile).expect(0);
      }
    }
    String flag = "--[a-z-]+";
    for (Path help : in(folder.resolve("help"), "")) {
      String now = work.roy(help.getFileName().toString(), "--help").expect(0).out();
      assertKept(matches(flag, Files.readString(help)), matches(flag, now), help);
    }
  }

  private static Set<String> matches(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .collect(Collectors.toSet());
  }

  private static void assertKept(Set<String> then, Set<String> now, Path source) {
    Set<String> lost = new TreeSet<>(then);
    lost.removeAll(now);
    assertEquals(Set.of(), lost, source.getFileName() + " has lost these");
  }
}
