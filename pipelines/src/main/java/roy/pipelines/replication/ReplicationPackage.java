package roy.pipelines.replication;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import roy.data.AtomicFiles;
import roy.data.Csv;
import roy.data.DataException;
import roy.data.Folders;
import roy.data.Table;
import roy.pipelines.disclosure.Disclosure;
import roy.pipelines.disclosure.PublicExhibits;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.lock.Lock;
import roy.pipelines.lock.LockFile;
import roy.pipelines.study.Export;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.provenance.History;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.reports.Rendered;

/**
 * Writes a study, its inputs, its results and the program into a folder that reproduces them
 * without a network.
 */
public final class ReplicationPackage {
  public static final String DISCLOSURE = "DISCLOSURE.csv";
  static final String EXHIBITS = "exhibits/";

  private static final String MAKEFILE =
      """
    # make replicate   computes every stage from an empty store, writes the report, and compares the results with the lock file
    # make verify      does the same without the report
    # The store is a temporary folder. So is the report's, if any data is restricted; OUT=folder names another.

    .PHONY: replicate verify
    replicate:
    \twork=$$(mktemp -d) && trap 'rm -rf "$$work/store"; rmdir "$$work" 2>/dev/null || true' EXIT && \\
    \t  sh program/bin/roy verify --report --store "$$work/store" --out "$(or $(OUT),REPORTS)" $(FLAGS) STUDY
    verify:
    \twork=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT && sh program/bin/roy verify --store "$$work" $(FLAGS) STUDY
    """;

  private final Study study;
  private final StudyFile.Overrides overrides;
  private final Map<Path, String> hashes;
  private final Platform platform;
  private final RunOutcome outcome;
  private final Store store;

  /**
   * Of a run in which every stage has a result. {@code hashes} are those of the study file and its
   * attachments when it began.
   */
  public ReplicationPackage(
      Study study, RunOutcome outcome, Store store, Map<Path, String> hashes, Platform platform) {
    this.study = study;
    this.overrides = study.overrides();
    this.hashes = hashes;
    this.platform = platform;
    this.outcome = outcome;
    this.store = store;
  }

  /**
   * Replaces an earlier package, and gives what the author has yet to supply. {@code outputs} is
   * the study's output folder.
   */
  public List<String> write(Path folder, Path outputs, boolean zip) throws IOException {
    if (Files.exists(folder) && !Contents.isUntouched(folder)) {
      throw new DataException(
          "%s has files that Roy did not write, or that were edited since. Move it away, so that nothing is lost.",
          folder);
    }
    Path draft = AtomicFiles.draftOf(folder);
    Path archive = folder.resolveSibling(folder.getFileName() + ".zip");
    Folders.delete(draft);
    try {
      List<String> missing = fill(new Contents(draft), outputs);
      Files.deleteIfExists(archive);
      Folders.delete(folder);
      Files.move(draft, folder);
      folder.resolve(Program.FOLDER + "bin/roy").toFile().setExecutable(true, false);
      if (zip) {
        AtomicFiles.write(
            archive,
            file ->
                Contents.zip(folder, folder.getFileName() + "/", platform != Platform.ANY, file));
      }
      return missing;
    } finally {
      Folders.delete(draft);
    }
  }

  private List<String> fill(Contents contents, Path outputs) throws IOException {
    String name = String.valueOf(study.file().getFileName());
    String lock = LockFile.of(Path.of(name), overrides.profile()).toString();
    Inputs inputs = new Inputs(study, hashes, contents);
    contents.text(lock, LockFile.write(Lock.of(study, inputs.settings(), outcome, store)));
    PublicExhibits exhibits =
        new PublicExhibits(study, outcome, store, new Disclosure(study, outcome, store));
    Table files = exhibits.files();
    for (int row = 0; row < files.rows(); row++) {
      byte[] content = Rendered.bytes(files.text("path", row), files.text("content", row));
      contents.put(EXHIBITS + files.text("path", row), file -> Files.write(file, content));
    }
    Set<String> restricted = study.restricted();
    for (Export export : study.exports()) {
      if (!restricted.contains(export.sample().name())) {
        contents.copy(EXHIBITS + export.path(), outputs.resolve(export.path()));
      }
    }
    if (!restricted.isEmpty()) {
      contents.text(DISCLOSURE, Csv.write(exhibits.list()));
    }
    Program.addTo(contents, platform);
    List<String> flags =
        new ArrayList<>(
            overrides.profile().isEmpty() ? List.of() : List.of("--profile", overrides.profile()));
    inputs.scriptSettings().forEach(setting -> flags.addAll(List.of("--set", setting)));
    flags.addAll(
        study.scripts().isEmpty() ? List.of("./" + name) : List.of("--allow-scripts", "./" + name));
    contents.text(
        "Makefile",
        MAKEFILE
            .replace("REPORTS", restricted.isEmpty() ? "output" : "$$work/output")
            .replace(
                "STUDY",
                flags.stream()
                    .map(ReplicationPackage::quoted)
                    .collect(Collectors.joining(" "))
                    .replace("$", "$$")));
    History.Cost cost =
        store
            .history()
            .cost(outcome.stages().stream().map(StageRun::key).collect(Collectors.toSet()));
    Readme readme = new Readme(study, inputs, contents, platform, store);
    contents.text(
        "README.md",
        readme.render(
            lock,
            flags.stream()
                .map(
                    word ->
                        word.matches("[\\w./-]+") ? word : '"' + word.replace("\"", "\\\"") + '"')
                .collect(Collectors.joining(" ")),
            exhibits.exhibits(),
            outcome,
            cost));
    contents.text(Crate.FILE, Crate.describe(study, inputs, contents, lock));
    contents.addChecksums();
    return readme.missing();
  }

  private static String quoted(String word) {
    return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
