package roy.pipelines.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import roy.data.AtomicFiles;
import roy.pipelines.lock.Lock;
import roy.pipelines.lock.LockFile;
import roy.pipelines.study.Study;
import roy.provenance.Store;

/** {@code roy lock}. */
@Command(
    name = "lock",
    description = "Brings a study up to date, and records its results in a file beside it.")
final class LockCommand extends RunningCommand {
  LockCommand(Console console) {
    super(console);
  }

  @Override
  int run(Study study, Store open) throws IOException {
    return complete(
        study,
        open,
        outcome -> {
          AtomicFiles.update(
              lockFile(study), LockFile.write(Lock.of(study, assignments, outcome, open)));
          console.out().println("Locked " + study.name() + " in " + lockFile(study));
          return ExitStatus.DONE;
        });
  }
}
