package roy.pipelines.engine;

import jakarta.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import roy.data.Table;
import roy.pipelines.study.Study;
import roy.provenance.Block;
import roy.provenance.CodeFingerprint;
import roy.provenance.PulledKeys;
import roy.provenance.SharedFolder;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.checks.Checks;
import roy.stages.contract.Phase;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.disclosure.Aggregates;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;

/** Moves a study's results between a store and a shared folder. */
public final class Sharing {
  /** How many results moved, were there already, and were held back or could not be had. */
  public record Counts(int moved, int present, int withheld, int absent) {}

  private final CodeFingerprint code;

  @Inject
  Sharing(CodeFingerprint code) {
    this.code = code;
  }

  public Counts push(Study study, Store store, SharedFolder folder) throws IOException {
    Keys keys = new Keys(study, code);
    Set<String> secret = study.derivedFrom(access -> !access.shared());
    int[] counts = new int[4];
    for (Step step : study.steps()) {
      Optional<StoredResult> result =
          keys.canBeMade(step) ? store.catalog().find(keys.of(step).hash()) : Optional.empty();
      result.ifPresent(found -> keys.found(step, found));
      if (result.isEmpty()) {
        counts[3]++;
      } else if (secret.contains(step.name())
          && (isOpaque(study, step) || !holdsOnlyEstimates(step, result.get(), store))) {
        counts[2]++;
      } else {
        counts[folder.put(keys.of(step).hash(), result.get(), store) ? 0 : 1]++;
      }
      if (!secret.contains(step.name())
          && keys.canBeMade(step)
          && step.stage() instanceof ReplicatedStage replicated) {
        for (Block block : store.catalog().blocks(keys.family(step, replicated.task()).hash())) {
          folder.put(block, store.catalog().find(block.key()).orElseThrow(), store);
        }
      }
    }
    return new Counts(counts[0], counts[1], counts[2], counts[3]);
  }

  /** A script's estimates may be one for each person. */
  private static boolean isOpaque(Study study, Step step) {
    return Optional.ofNullable(study.aggregates().get(step.name().replaceFirst("\\..*", "")))
        .filter(Aggregates::isOpaque)
        .isPresent();
  }

  /** Any other table may have a row for each person. */
  private static boolean holdsOnlyEstimates(Step step, StoredResult result, Store store) {
    return step.phase() != Phase.CLEAN
        && step.phase() != Phase.REPORT
        && !step.stage().runsProgram()
        && result.tables().entrySet().stream()
            .filter(
                table ->
                    !Set.of(Stage.WARNINGS, Checks.TABLE, Covariances.TABLE)
                        .contains(table.getKey()))
            .map(table -> store.read(table.getValue()))
            .allMatch(
                table ->
                    Estimates.isTable(table)
                        && table.texts("group").stream()
                            .noneMatch(
                                group -> Estimates.isByUnit(group) || group.endsWith(".bins")));
  }

  /** Takes what the folder has of the stages whose inputs are then known. */
  public Counts pull(Study study, Store store, SharedFolder folder) throws IOException {
    Keys keys = new Keys(study, code);
    PulledKeys pulled = new PulledKeys(store);
    int[] counts = new int[4];
    store.together(
        () -> {
          for (Step step : study.steps()) {
            Optional<StoredResult> own =
                keys.canBeMade(step)
                    ? store.catalog().find(keys.of(step).hash())
                    : Optional.empty();
            Optional<StoredResult> result =
                own.isPresent() || !keys.canBeMade(step)
                    ? own
                    : take(step, keys, store, folder, pulled);
            result.ifPresent(found -> keys.found(step, found));
            counts[result.isEmpty() ? 3 : own.isEmpty() ? 0 : 1]++;
          }
        });
    return new Counts(counts[0], counts[1], 0, counts[3]);
  }

  static Optional<StoredResult> take(
      Step step, Keys keys, Store store, SharedFolder folder, PulledKeys pulled) {
    try {
      Optional<Map<String, Table>> tables = folder.get(keys.of(step).hash());
      if (tables.isPresent()) {
        pulled.add(keys.of(step).hash());
      }
      return tables.map(found -> store.commit(keys.of(step), found, keys.families(step)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
