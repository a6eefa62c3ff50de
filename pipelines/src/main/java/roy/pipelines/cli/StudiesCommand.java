package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Parameters;
import roy.pipelines.study.Study;

/** A command on any number of studies. */
abstract class StudiesCommand extends StudyCommand {
  @Parameters(paramLabel = "STUDY", arity = "1..*", description = "Study files.")
  List<Path> files = List.of();

  StudiesCommand(Console console) {
    super(console);
  }

  /** Among several studies, those without the profile run as they are, if any has it. */
  final List<Study> studies() throws IOException {
    List<Study> asked =
        files.stream()
            .map(file -> file.toString().contains("..") ? file : file.normalize())
            .distinct()
            .map(file -> plan(file, profile, assignments))
            .toList();
    boolean known = asked.stream().anyMatch(study -> study.profiles().contains(profile));
    List<Study> studies = new ArrayList<>();
    for (Study study : asked) {
      String own = known ? profileOf(study) : profile;
      List<String> settings = settings(study);
      studies.add(
          own.equals(profile) && settings.equals(assignments)
              ? study
              : plan(study.file(), own, settings));
    }
    return studies;
  }

  /** The KEY=VALUE settings to lay over a study. */
  List<String> settings(Study study) throws IOException {
    return assignments;
  }

  final String profileOf(Study study) {
    return study.profiles().contains(profile) ? profile : "";
  }
}
