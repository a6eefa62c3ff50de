package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.pipelines.lock.Lock;
import roy.pipelines.lock.LockFile;
import roy.pipelines.lock.Verification;
import roy.pipelines.replication.ReplicationPackage;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.provenance.Store;

/** {@code roy package}. */
@Command(
    name = "package",
    description =
        "Brings a study up to date, and writes its replication package to OUT/STUDY-package.")
final class PackageCommand extends RunningCommand {
  @Option(names = "--zip", description = "Writes it as a zip file too.")
  boolean zip;

  PackageCommand(Console console) {
    super(console);
  }

  @Override
  int run(Study study, Store open) throws IOException {
    return complete(
        study,
        open,
        outcome -> {
          Optional<Lock> lock =
              Files.exists(lockFile(study))
                  ? Optional.of(LockFile.read(lockFile(study)))
                  : Optional.empty();
          if (lock.filter(own -> own.settings().equals(assignments))
              .filter(
                  own ->
                      Verification.of(own, study, outcome, open, Verification.TOLERANCE)
                              .count(Verification.Verdict.DIFFERENT)
                          > 0)
              .isPresent()) {
            console
                .err()
                .println(
                    "The results differ from "
                        + lockFile(study)
                        + ". See how with roy verify --cached, and accept them with roy lock.");
            return ExitStatus.FAILED;
          }
          Path folder = out.resolve(study.name() + "-package");
          List<String> missing =
              new ReplicationPackage(
                      study, new StudyFile.Overrides(profileOf(study), assignments), outcome, open)
                  .write(folder, out.resolve(study.name()), zip);
          missing.forEach(
              item -> console.err().println("warning: The README lists as missing: " + item));
          console.out().println("Package: " + folder + (zip ? " and " + folder + ".zip" : ""));
          return ExitStatus.DONE;
        });
  }
}
