package roy.pipelines.audit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import roy.data.Table;
import roy.stages.audit.AssembleAudit;
import roy.stages.audit.Tally;
import roy.stages.checks.CheckStage;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;

/**
 * Adds up the samples of one model's audit. Each is a replicate, so it is stored when it ends, and
 * more can follow.
 */
record AuditSamples(RunSample task, int replicates) implements ReplicatedStage {
  /** A sample that takes only one quick estimate shares its job with others. */
  @Override
  public boolean hasLongReplicates() {
    return task.steps().stream()
        .anyMatch(
            step ->
                step.stage() instanceof ReplicatedStage
                    || step.stage() instanceof CheckStage
                    || step.stage().runsProgram());
  }

  @Override
  public Optional<BinaryOperator<Table>> fold() {
    return Optional.of((earlier, block) -> new Tally().add(earlier).add(block).toTable());
  }

  @Override
  public boolean runsProgram() {
    return task.steps().stream().anyMatch(step -> step.stage().runsProgram());
  }

  @Override
  public List<String> resources() {
    return task.steps().stream()
        .flatMap(step -> step.stage().resources().stream())
        .distinct()
        .toList();
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    return Map.of(AssembleAudit.TALLY, new Tally().add(context.input(REPLICATES)).toTable());
  }
}
