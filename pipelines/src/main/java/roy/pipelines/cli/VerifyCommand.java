package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.Numbers;
import roy.pipelines.lock.Lock;
import roy.pipelines.lock.LockFile;
import roy.pipelines.lock.Verification;
import roy.pipelines.study.Study;
import roy.provenance.OptionFingerprint;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.stages.clean.RunScript;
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

  @Option(names = "--report", description = "Writes the report of the recomputed results too.")
  boolean report;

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
    List<String> locked =
        Files.exists(lockFile(study)) ? LockFile.read(lockFile(study)).settings() : List.of();
    List<String> all = Stream.concat(locked.stream(), assignments.stream()).toList();
    locked.forEach(
        setting ->
            console
                .err()
                .println("[" + study.name() + "] its lock sets " + RunSummary.printable(setting)));
    if (!locked.isEmpty()
        && !programs(plan(study.file(), profileOf(study), all)).equals(programs(study))) {
      throw new DataException(
          "%s has settings that change a script or its command, so they would run what the study does not show. If you trust them, give them yourself with --set.",
          lockFile(study));
    }
    return all;
  }

  /** What a study runs, and from which files. */
  private static List<?> programs(Study study) {
    Stream<List<?>> scripts =
        study.scripts().stream()
            .map(
                step ->
                    step.stage() instanceof RunScript script
                        ? List.of(
                            step.name(),
                            script.command(),
                            script.script(),
                            OptionFingerprint.of(script).getOrDefault("files", ""))
                        : List.of(step.name()));
    return scripts.toList();
  }

  @Override
  boolean trustsPulled() {
    return false;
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
    return cached || report;
  }

  @Override
  int run(Study study, Store open) throws IOException {
    Lock lock = LockFile.read(lockFile(study));
    return compute(
        study,
        open,
        writesOutputs()
            ? List.of(Step.REPORT)
            : Lock.stepsOf(study).stream().map(Step::name).toList(),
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
          long reused =
              outcome.stages().stream()
                  .filter(
                      stage ->
                          stage.status() == StageRun.Status.CACHED
                              && Lock.stepsOf(study).stream()
                                  .anyMatch(step -> step.name().equals(stage.name())))
                  .count();
          if (cached && reused > 0) {
            console
                .out()
                .println(
                    Numbers.count((double) reused)
                        + " of them came from the store, and were not computed again. Without --cached, all are.");
          }
          if (writesOutputs()) {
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
