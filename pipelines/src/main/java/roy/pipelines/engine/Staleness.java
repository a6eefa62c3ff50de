package roy.pipelines.engine;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import roy.data.TableDigest;
import roy.pipelines.study.Study;
import roy.provenance.Catalog;
import roy.provenance.CodeFingerprint;
import roy.provenance.StageKey;
import roy.provenance.StoredResult;
import roy.stages.clean.ListLevels;
import roy.stages.contract.Step;
import roy.stages.method.Sample;

/** Says which stages of a study are stale and why, from the catalog alone. */
public final class Staleness {
  /**
   * A stage's state; the reason is empty if it is cached, and the key if its inputs are not known.
   */
  public record State(Step step, boolean stale, String reason, String key) {}

  private final CodeFingerprint code;

  @Inject
  Staleness(CodeFingerprint code) {
    this.code = code;
  }

  /** Columns that the study names and its stored samples lack are added to its problems. */
  public List<State> of(Study study, Catalog catalog, String history) {
    Keys keys = new Keys(study, code);
    List<State> states = new ArrayList<>();
    for (Step step : study.steps()) {
      List<String> waiting =
          step.upstream().stream().filter(name -> keys.result(name).isEmpty()).toList();
      if (!waiting.isEmpty()) {
        String more = waiting.size() > 2 ? " and " + (waiting.size() - 2) + " more" : "";
        states.add(
            new State(
                step,
                true,
                "waits for "
                    + String.join(", ", waiting.subList(0, Math.min(2, waiting.size())))
                    + more,
                ""));
      } else if (step.file() != null && study.fileHash(step).isEmpty()) {
        states.add(new State(step, true, "its file is missing", ""));
      } else {
        StageKey key = keys.of(step);
        Optional<StoredResult> stored = catalog.find(key.hash());
        stored.ifPresent(result -> keys.found(step, result));
        states.add(
            new State(
                step,
                stored.isEmpty(),
                stored.isEmpty() ? catalog.whyStale(history, step.name(), key) : "",
                key.hash()));
      }
    }
    study.checkColumns(name -> keys.result(name).map(result -> result.table(Sample.DATA)));
    return states;
  }

  /** The stored results of a study's {@link Study#levelSteps}, by their names. */
  public Map<String, TableDigest> levels(Study study, Catalog catalog) {
    Keys keys = new Keys(study, code);
    Set<String> needed = study.withAncestors(study.levelSteps().stream().map(Step::name).toList());
    for (Step step : study.steps()) {
      if (needed.contains(step.name()) && keys.canBeMade(step)) {
        catalog.find(keys.of(step).hash()).ifPresent(result -> keys.found(step, result));
      }
    }
    Map<String, TableDigest> levels = new HashMap<>();
    study
        .levelSteps()
        .forEach(
            step ->
                keys.result(step.name())
                    .ifPresent(result -> levels.put(step.name(), result.table(ListLevels.TABLE))));
    return levels;
  }
}
