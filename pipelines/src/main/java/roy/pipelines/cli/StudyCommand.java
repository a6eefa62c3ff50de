package roy.pipelines.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;

/** A command on study files, which a profile and settings can change. */
abstract class StudyCommand extends Subcommand {
  @Parameters(paramLabel = "STUDY", arity = "1..*", description = "Study files.")
  List<Path> files = List.of();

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

  @Option(
      names = "--store",
      paramLabel = "DIR",
      description = "The folder of the stored results (default: .roy).")
  Path store = Path.of(".roy");

  StudyCommand(Console console) {
    super(console);
  }

  /** Among several studies, those without the profile run as they are, if any has it. */
  final List<Study> studies() {
    StudyPlanner planner = get(StudyPlanner.class);
    List<Path> distinct = files.stream().map(Path::normalize).distinct().toList();
    List<Study> studies =
        distinct.stream()
            .map(file -> planner.plan(file, new StudyFile.Overrides(profile, assignments)))
            .toList();
    if (studies.stream().noneMatch(study -> study.profiles().contains(profile))) {
      return studies;
    }
    return studies.stream()
        .map(
            s ->
                s.profiles().contains(profile)
                    ? s
                    : planner.plan(s.file(), new StudyFile.Overrides("", assignments)))
        .toList();
  }
}
