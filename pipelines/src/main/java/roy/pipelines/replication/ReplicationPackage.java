package roy.pipelines.replication;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import roy.data.AtomicFiles;
import roy.data.DataException;
import roy.data.Folders;
import roy.data.Table;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.lock.Lock;
import roy.pipelines.lock.LockFile;
import roy.pipelines.study.Export;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.provenance.History;
import roy.provenance.StageRun;
import roy.provenance.Store;

/**
 * Writes a study, its inputs, its results and the program into a folder that reproduces them
 * without a network.
 */
public final class ReplicationPackage {
  static final String EXHIBITS = "exhibits/";

  private final Study study;
  private final StudyFile.Overrides overrides;
  private final RunOutcome outcome;
  private final Store store;

  /** Of a run in which every stage has a result. */
  public ReplicationPackage(
      Study study, StudyFile.Overrides overrides, RunOutcome outcome, Store store) {
    this.study = study;
    this.overrides = overrides;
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
        AtomicFiles.write(archive, file -> Contents.zip(folder, folder.getFileName() + "/", file));
      }
      return missing;
    } finally {
      Folders.delete(draft);
    }
  }

  private List<String> fill(Contents contents, Path outputs) throws IOException {
    String name = String.valueOf(study.file().getFileName());
    String lock = LockFile.of(Path.of(name), overrides.profile()).toString();
    contents.copy(name, study.file());
    Inputs inputs = new Inputs(study, overrides.assignments(), contents);
    contents.text(lock, LockFile.write(Lock.of(study, inputs.settings(), outcome, store)));
    PublicExhibits exhibits = new PublicExhibits(study, outcome, store);
    Table files = exhibits.files();
    for (int row = 0; row < files.rows(); row++) {
      contents.text(EXHIBITS + files.text("path", row), files.text("content", row));
    }
    Set<String> restricted = study.restricted();
    for (Export export : study.exports()) {
      if (!restricted.contains(export.sample().name())) {
        contents.copy(EXHIBITS + export.path(), outputs.resolve(export.path()));
      }
    }
    Program.addTo(contents);
    String flags =
        (overrides.profile().isEmpty() ? "" : "--profile " + quoted(overrides.profile()) + " ")
            + (study.scripts().isEmpty() ? "" : "--allow-scripts ")
            + quoted("./" + name);
    contents.text(
        "Makefile",
        """
        # make replicate   runs the study, writes its report to output/, and compares the results with the lock file
        # make verify      compares a run from an empty store, and keeps nothing

        .PHONY: replicate verify

        replicate:
        \tsh program/bin/roy verify --cached $(FLAGS) STUDY

        verify:
        \tsh program/bin/roy verify $(FLAGS) STUDY
        """
            .replace("STUDY", flags.replace("$", "$$")));
    History.Cost cost =
        store
            .history()
            .cost(outcome.stages().stream().map(StageRun::key).collect(Collectors.toSet()));
    Readme readme = new Readme(study, overrides, inputs, contents);
    contents.text("README.md", readme.render(lock, flags, exhibits.exhibits(), outcome, cost));
    contents.text(Crate.FILE, Crate.describe(study, inputs, contents, lock));
    contents.addChecksums();
    return readme.missing();
  }

  private static String quoted(String word) {
    return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
