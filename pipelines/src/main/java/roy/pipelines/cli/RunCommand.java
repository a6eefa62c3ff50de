package roy.pipelines.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import roy.data.DataException;
import roy.data.Spelling;
import roy.pipelines.study.Study;
import roy.provenance.SharedFolder;
import roy.provenance.Store;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;

/** {@code roy run}. */
@Command(name = "run", description = "Runs the stages that are stale, and writes the report.")
final class RunCommand extends RunningCommand {
  @Option(
      names = "--stage",
      paramLabel = "NAME",
      description = "Stops at a stage, a model or a phase.")
  String stage = "";

  @Option(names = "--force", description = "Recomputes that stage, or without --stage all.")
  boolean force;

  @Option(
      names = "--shared",
      paramLabel = "DIR",
      description = "Takes what the store lacks from a folder that roy push has written.")
  @Nullable Path shared;

  RunCommand(Console console) {
    super(console);
  }

  @Override
  Optional<SharedFolder> shared() {
    return Optional.ofNullable(shared).map(this::sharedFolder);
  }

  @Override
  void check(Study study) {
    if (!stage.isEmpty() && !study.selectable().contains(stage)) {
      throw new DataException(
          "%s has no stage or phase \"%s\".%s",
          study.file(), stage, Spelling.hint(stage, study.selectable()));
    }
  }

  @Override
  int run(Study study, Store open) throws IOException {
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
    return compute(
        study,
        open,
        targets,
        forced,
        outcome -> {
          new RunSummary(console, study, outcome, open)
              .print(publish(study, outcome, open, stage).report(), chosen);
          return statusOf(study, outcome, open);
        });
  }
}
