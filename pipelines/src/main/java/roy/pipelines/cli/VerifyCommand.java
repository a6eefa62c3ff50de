package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.pipelines.lock.Lock;
import roy.pipelines.lock.LockFile;
import roy.pipelines.lock.Verification;
import roy.pipelines.study.Study;
import roy.provenance.Store;
import roy.stages.contract.Step;

/** {@code roy verify}. */
@Command(
    name = "verify",
    description =
        "Recomputes a study from an empty store, and compares its results with its lock file.")
final class VerifyCommand extends RunningCommand {
  @Option(
      names = "--cached",
      description =
          "Runs the study as roy run does, with the store and the report, and then compares.")
  boolean cached;

  @Option(
      names = "--tolerance",
      paramLabel = "SHARE",
      description = "The relative gap up to which a result is close enough (default: 1e-6).")
  double tolerance = Verification.TOLERANCE;

  VerifyCommand(Console console) {
    super(console);
  }

  @Override
  List<String> settings(Study study) throws IOException {
    return Files.exists(lockFile(study))
        ? Stream.concat(LockFile.read(lockFile(study)).settings().stream(), assignments.stream())
            .toList()
        : assignments;
  }

  @Override
  void check(Study study) throws IOException {
    if (!(tolerance >= 1e-9 && tolerance < 1)) {
      throw new DataException(
          "--tolerance must be from 1e-9, which a lock's digits allow, to below 1.");
    }
    LockFile.read(lockFile(study));
  }

  @Override
  Store openStore() {
    return cached ? Store.open(store) : Store.temporary(store.resolve("verify"));
  }

  @Override
  boolean writesOutputs() {
    return cached;
  }

  @Override
  int run(Study study, Store open) throws IOException {
    Lock lock = LockFile.read(lockFile(study));
    return compute(
        study,
        open,
        cached ? List.of(Step.REPORT) : Lock.stepsOf(study).stream().map(Step::name).toList(),
        List.of(),
        outcome -> {
          Verification found = Verification.of(lock, study, outcome, open, tolerance);
          aligned(
                  found.findings().stream()
                      .map(
                          finding ->
                              List.of(
                                  "",
                                  finding.verdict().label(),
                                  finding.stage(),
                                  RunSummary.printable(finding.detail())))
                      .toList())
              .forEach(console.out()::println);
          console
              .out()
              .println(
                  study.name()
                      + ": "
                      + Stream.of(Verification.Verdict.values())
                          .map(verdict -> found.count(verdict) + " " + verdict.label())
                          .collect(Collectors.joining(", "))
                      + "."
                      + found
                          .firstDivergence()
                          .map(first -> " The first stage that diverges is " + first.stage() + ".")
                          .orElse(""));
          if (cached) {
            console.out().println("Report: " + publish(study, outcome, open, "").report());
          }
          return Math.max(
              statusOf(study, outcome),
              found.count(Verification.Verdict.DIFFERENT) > 0
                  ? ExitStatus.FAILED
                  : ExitStatus.DONE);
        });
  }
}
