package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.Sha256;
import roy.pipelines.lock.Lock;
import roy.pipelines.lock.LockFile;
import roy.pipelines.lock.Verification;
import roy.pipelines.replication.Platform;
import roy.pipelines.replication.ReplicationPackage;
import roy.pipelines.study.SourceFile;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyPaths;
import roy.provenance.Store;

/** {@code roy package}. */
@Command(
    name = "package",
    description =
        "Brings a study up to date, and writes its replication package to OUT/STUDY-package.")
final class PackageCommand extends RunningCommand {
  @Option(names = "--zip", description = "Writes it as a zip file too.")
  boolean zip;

  @Option(
      names = "--platform",
      paramLabel = "NAME",
      description = "Makes it smaller, for linux-x64, linux-arm64, macos or windows-x64 alone.")
  String platform = "";

  /** The hash of each study file, SQL file and script as the run found it. */
  private final Map<Path, String> hashes = new HashMap<>();

  PackageCommand(Console console) {
    super(console);
  }

  @Override
  void check(Study study) throws IOException {
    Platform.named(platform);
    List<String> locked =
        Files.exists(lockFile(study)) ? LockFile.read(lockFile(study)).settings() : assignments;
    if (!locked.equals(assignments)) {
      throw new DataException(
          "%s was made with other settings (%s), so the package would not have its results. Give the same with --set, or lock the study again with these.",
          lockFile(study), locked.isEmpty() ? "none" : String.join("; ", locked));
    }
    for (Path file :
        Stream.concat(
                Stream.of(study.file()),
                study.attachments().values().stream().flatMap(List::stream))
            .toList()) {
      hashes.put(file, Sha256.of(file));
    }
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
          if (lock.filter(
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
              new ReplicationPackage(study, outcome, open, hashes, Platform.named(platform))
                  .write(folder, out.resolve(study.name()), zip);
          Set<Path> secret = new HashSet<>();
          for (SourceFile file :
              study.files().values().stream()
                  .filter(own -> study.restricted().contains(own.name()))
                  .toList()) {
            secret.add(StudyPaths.real(file.found()));
          }
          study.outsideFiles().stream()
              .filter(file -> !secret.contains(file))
              .forEach(
                  file ->
                      warn(
                          "The package has a copy of "
                              + file
                              + ", from outside the study's folder."));
          if (!secret.isEmpty()) {
            console
                .out()
                .println("For the data's holder: " + folder.resolve(ReplicationPackage.DISCLOSURE));
          }
          missing.forEach(
              item -> console.err().println("warning: The README lists as missing: " + item));
          console.out().println("Package: " + folder + (zip ? " and " + folder + ".zip" : ""));
          return ExitStatus.DONE;
        });
  }
}
