package roy.pipelines.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import roy.pipelines.execute.ClassPath;
import roy.pipelines.replication.Notices;

/** {@code roy notices}. */
@Command(
    name = "notices",
    description = "Prints the licences and notices of the libraries that come with Roy.")
final class NoticesCommand extends Subcommand {
  NoticesCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    console.out().print(Notices.of(ClassPath.entries()));
    return ExitStatus.DONE;
  }
}
