package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import roy.data.Permissions;
import roy.data.TableDigest;
import roy.pipelines.engine.Staleness;
import roy.pipelines.study.SourceFile;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;
import roy.provenance.Catalog;
import roy.provenance.Store;
import roy.provenance.StudyNames;

/** A command on study files, which a profile and settings can change. */
abstract class StudyCommand extends StoreCommand {
  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "Applies the study's [profile.NAME].")
  String profile = "";

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Changes a setting, as in model.returns.bootstrap=500.")
  List<String> assignments = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder of the reports (default: output).")
  Path out = Path.of("output");

  StudyCommand(Console console) {
    super(console);
  }

  /** The name under which the store remembers a study's runs. */
  final String nameInStore(Study study) throws IOException {
    return new StudyNames(store).of(study.name(), study.file());
  }

  /** What is made from data must not be open to those who cannot read the data. */
  final void confine(Study study, Path folder) {
    if (!Permissions.confine(
        folder,
        study.files().values().stream().map(SourceFile::found).toList(),
        !study.restricted().isEmpty())) {
      warn(
          folder
              + " is open to people who cannot read the data of "
              + study.name()
              + ", and only its owner can close it.");
    }
  }

  final Study plan(Path file, String chosenProfile, List<String> settings) {
    // This comes first, so that it overlaps with the wiring.
    StudyFile.Parsed parsed = StudyFile.parse(file);
    Study study =
        get(StudyPlanner.class).plan(parsed, new StudyFile.Overrides(chosenProfile, settings));
    return study.levelSteps().isEmpty() || study.problems().hasErrors()
        ? study
        : withCells(study, Store.peek(store));
  }

  /** The study with the cells of those grids whose subgroups a catalog has. */
  final Study withCells(Study first, Catalog catalog) {
    Study study = first;
    for (Map<String, TableDigest> known = Map.of(); !study.problems().hasErrors(); ) {
      Map<String, TableDigest> found = get(Staleness.class).levels(study, catalog);
      if (found.equals(known)) {
        break;
      }
      known = found;
      study = get(StudyPlanner.class).plan(StudyFile.parse(study.file()), study.overrides(), known);
    }
    return study;
  }
}
