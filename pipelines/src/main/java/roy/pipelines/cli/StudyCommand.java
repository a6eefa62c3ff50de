package roy.pipelines.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;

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

  final Study plan(Path file, String chosenProfile, List<String> settings) {
    // This comes first, so that it overlaps with the wiring.
    StudyFile.Parsed parsed = StudyFile.parse(file);
    return get(StudyPlanner.class).plan(parsed, new StudyFile.Overrides(chosenProfile, settings));
  }
}
