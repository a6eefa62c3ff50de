package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Option;
import roy.pipelines.study.Study;

/** A command that moves results between the store and a folder that a team shares. */
abstract class SharingCommand extends StudiesCommand {

  @Option(
      names = "--shared",
      paramLabel = "DIR",
      required = true,
      description = "The shared folder.")
  Path shared = Path.of("");

  SharingCommand(Console console) {
    super(console);
  }

  /** Does the command's work on studies that are all valid. */
  abstract void share(List<Study> studies) throws IOException;

  @Override
  final int run() throws IOException {
    List<Study> studies = studies();
    if (studies.stream().filter(this::refuse).count() > 0) {
      return ExitStatus.BAD_INPUT;
    }
    share(studies);
    return ExitStatus.DONE;
  }
}
