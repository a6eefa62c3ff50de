package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;
import roy.data.TableDigest;
import roy.pipelines.engine.Engine;
import roy.pipelines.engine.Progress;
import roy.pipelines.engine.Rehearsal;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.engine.RunRequest;
import roy.pipelines.execute.Failure;
import roy.pipelines.output.OutputFolder;
import roy.pipelines.study.Study;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.report.AssembleReport;

/** {@code roy run}. */
@Command(name = "run", description = "Runs the stages that are stale, and writes the report.")
final class RunCommand extends StudyCommand {
  @Option(
      names = "--stage",
      paramLabel = "NAME",
      description = "Stops at a stage, a model or a phase.")
  String stage = "";

  @Option(names = "--force", description = "Recomputes that stage, or without --stage all.")
  boolean force;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Runs this many tasks at once (default: one for each core).")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(
      names = "--skip-missing",
      description = "Passes over, and lists, studies whose data is absent.")
  boolean skipMissing;

  RunCommand(Console console) {
    super(console);
  }

  @Override
  int run() throws IOException {
    if (threads < 1 || threads > 4096) {
      throw new DataException("--threads must be from 1 to 4096.");
    }
    List<Study> studies = studies();
    if (!areValid(studies)) {
      return ExitStatus.BAD_INPUT;
    }
    int status = ExitStatus.DONE;
    List<Study> runnable = studies.stream().filter(study -> study.missing().isEmpty()).toList();
    if (!runnable.isEmpty()) {
      try (Store open = Store.open(store)) {
        for (Study study : runnable) {
          status = Math.max(status, run(study, open));
        }
      }
    }
    for (Study study : studies) {
      study
          .missing()
          .forEach(
              source ->
                  console
                      .out()
                      .println("Skipped " + study.name() + ": " + source.howToGet(study.file())));
    }
    return status;
  }

  private boolean areValid(List<Study> studies) throws IOException {
    boolean valid = true;
    Set<String> names = new HashSet<>();
    for (Study study : studies) {
      if (!names.add(Table.fold(study.name()))) {
        throw new DataException(
            "Two studies are named %s, and would share an output folder. Rename one.",
            study.name());
      }
      if (!skipMissing) {
        study
            .missing()
            .forEach(
                source -> study.problems().error(source.place(), source.howToGet(study.file())));
      }
      if (study.problems().hasErrors()) {
        Rehearsal.findErrors(study);
        valid = !refuse(study) && valid;
        // A slip on the command line says nothing against the last report.
        if (Files.exists(study.file()) && assignments.isEmpty() && profile.isEmpty()) {
          new OutputFolder(out, study).markOutdated(study.problems().errors());
        }
      } else if (!stage.isEmpty() && !study.selectable().contains(stage)) {
        throw new DataException(
            "%s has no stage or phase \"%s\".%s",
            study.file(), stage, Spelling.hint(stage, study.selectable()));
      }
    }
    return valid;
  }

  private int run(Study study, Store open) throws IOException {
    List<String> chosen = study.select(stage).stream().map(Step::name).toList();
    Optional<Phase> phase =
        Stream.of(Phase.values()).filter(candidate -> candidate.label().equals(stage)).findFirst();
    List<String> targets =
        phase
            .map(
                last ->
                    study.steps().stream()
                        .filter(step -> step.phase().compareTo(last) <= 0)
                        .map(Step::name)
                        .toList())
            .orElse(stage.isEmpty() ? List.of(Step.REPORT) : chosen);
    List<String> forced =
        !force
            ? List.of()
            : stage.isEmpty() ? study.steps().stream().map(Step::name).toList() : chosen;
    Progress progress = new ConsoleProgress(console, study.name());
    return get(Engine.class)
        .run(
            study,
            open,
            new RunRequest(targets, forced, threads),
            progress,
            outcome -> deliver(study, outcome, open, chosen));
  }

  private int deliver(Study study, RunOutcome outcome, Store open, List<String> chosen)
      throws IOException {
    OutputFolder folder = new OutputFolder(out, study);
    Map<String, Failure> errors = new LinkedHashMap<>();
    for (Step step : study.steps()) {
      Failure failure = outcome.failures().get(step.name());
      if (failure != null) {
        errors.put(step.place() + ": " + Study.describe(step) + ": " + failure.message(), failure);
      }
    }
    List<String> reasons = new ArrayList<>(study.problems().errors());
    reasons.addAll(errors.keySet());
    if (outcome.report().isPresent()) {
      StoredResult report = outcome.report().get();
      TableDigest contents = report.table(AssembleReport.FILES);
      folder.publish(
          open.readOften(report.table(AssembleReport.MANIFEST)),
          () -> open.read(contents, contents.names()));
    } else {
      folder.withdraw(
          reasons.isEmpty() ? List.of("The run stopped at " + stage + ", as asked.") : reasons);
    }
    folder.writeRun(outcome.stages(), threads);
    new RunSummary(console, study, outcome, open).print(folder.report(), chosen);
    errors.forEach(this::error);
    if (refuse(study) || errors.values().stream().anyMatch(Failure::badInput)) {
      return ExitStatus.BAD_INPUT;
    }
    return errors.isEmpty() ? ExitStatus.DONE : ExitStatus.FAILED;
  }
}
