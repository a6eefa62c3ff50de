package roy.pipelines.engine;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import roy.pipelines.execute.Failure;
import roy.provenance.StageRun;
import roy.provenance.StoredResult;

/**
 * What a run did.
 *
 * @param stages every stage of the study, in its order
 * @param results those of the stages that have one, by name
 * @param failures by the name of the stage
 * @param report the report that matches the study as it is, if the store has it
 */
public record RunOutcome(
    List<StageRun> stages,
    Map<String, StoredResult> results,
    Map<String, Failure> failures,
    Optional<StoredResult> report) {
  /** Of a stage that has one. */
  public StoredResult result(String stage) {
    return Objects.requireNonNull(results.get(stage), stage);
  }
}
