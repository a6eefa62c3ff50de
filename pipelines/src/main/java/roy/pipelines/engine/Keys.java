package roy.pipelines.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import roy.data.Table;
import roy.data.TableDigest;
import roy.pipelines.study.Study;
import roy.provenance.CodeFingerprint;
import roy.provenance.OptionFingerprint;
import roy.provenance.StageKey;
import roy.provenance.StoredResult;
import roy.stages.contract.Input;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.Step;

/** Works out the keys of a study's stages as the results that they read become known. */
final class Keys {
  private final Study study;
  private final CodeFingerprint code;
  private final Map<String, StageKey> keys = new HashMap<>();
  private final Map<String, StoredResult> results = new HashMap<>();

  /** By the classes and the templates of a stage. */
  private final Map<List<?>, StageKey> codes = new HashMap<>();

  Keys(Study study, CodeFingerprint code) {
    this.study = study;
    this.code = code;
  }

  void found(Step step, StoredResult result) {
    results.put(step.name(), result);
  }

  Optional<StoredResult> result(String stage) {
    return Optional.ofNullable(results.get(stage));
  }

  Map<String, StageKey> known() {
    return keys;
  }

  /** The whole table that an input is taken from. */
  TableDigest table(Input input) {
    return result(input.stage()).orElseThrow().table(input.table());
  }

  /** Only for a step whose inputs are all found. */
  StageKey of(Step step) {
    return keys.computeIfAbsent(step.name(), name -> key(step, (Record) step.stage()));
  }

  /**
   * What all replicates of a stage share. It leaves out their number, and the code that combines
   * them.
   */
  StageKey family(Step step, ReplicatedStage.Task task) {
    return key(step, (Record) task);
  }

  /** The hash of its family, if it has replicates. */
  List<String> families(Step step) {
    return step.stage() instanceof ReplicatedStage replicated
        ? List.of(family(step, replicated.task()).hash())
        : List.of();
  }

  /** Whether its file and all its inputs are there. */
  boolean canBeMade(Step step) {
    return results.keySet().containsAll(step.upstream())
        && (step.file() == null || !study.fileHash(step).isEmpty());
  }

  /** For the last step, the table of all the others. */
  Optional<Table> provenance(Step step) {
    if (!step.name().equals(Step.REPORT)) {
      return Optional.empty();
    }
    return Optional.of(study.provenance(name -> Objects.requireNonNull(keys.get(name)).hash()));
  }

  private StageKey key(Step step, Record work) {
    StageKey.Builder key =
        StageKey.builder().putAll(StageKey.Kind.OPTION, OptionFingerprint.of(work));
    step.inputs()
        .forEach(
            (name, input) -> key.input(name, table(input).select(input.columnsOf(table(input)))));
    provenance(step).ifPresent(table -> key.input(Step.PROVENANCE, table.digest()));
    if (step.file() != null) {
      key.put(StageKey.Kind.FILE, "sha256", study.fileHash(step));
    }
    Long seed = study.seed(step);
    if (seed != null) {
      key.put(StageKey.Kind.SEED, "value", seed.toString());
    }
    return key.include(
            codes.computeIfAbsent(
                List.of(OptionFingerprint.classes(work), step.stage().resources()),
                unseen -> codeOf(step, work)))
        .build();
  }

  private StageKey codeOf(Step step, Record work) {
    Map<String, String> classes = new TreeMap<>();
    Map<String, String> libraries = new TreeMap<>();
    for (Class<?> root : OptionFingerprint.classes(work)) {
      classes.putAll(code.of(root).classes());
      libraries.putAll(code.of(root).libraries());
    }
    StageKey.Builder key =
        StageKey.builder()
            .putAll(StageKey.Kind.CLASS, classes)
            .putAll(StageKey.Kind.LIBRARY, libraries);
    step.stage()
        .resources()
        .forEach(
            resource ->
                key.put(
                    StageKey.Kind.TEMPLATE,
                    resource,
                    CodeFingerprint.ofResource(work.getClass(), resource)));
    return key.build();
  }
}
