package roy.provenance;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import roy.data.Table;

/**
 * All that is known of a store without reading its results: which keys it holds, their tables'
 * digests, and the key that each stage of each study last had.
 */
public final class Catalog {
  final Map<String, StoredResult> results = new TreeMap<>();
  final Set<Block> blocks =
      new TreeSet<>(
          Comparator.comparing(Block::family)
              .thenComparingInt(Block::from)
              .thenComparingInt(Block::to));

  /** By the names of the study and the stage, which outlast its keys. */
  final Map<List<String>, String> lastKeys = new LinkedHashMap<>();

  /** The parts of at least the last keys. */
  private final Map<String, Map<String, String>> parts = new HashMap<>();

  /**
   * More of them, as rows. They are most of the index, and a run with nothing stale never reads
   * them.
   */
  Optional<Supplier<Table>> unreadParts = Optional.empty();

  /** Copies of small tables, by hash, which spare a run with nothing stale from opening DuckDB. */
  final Map<String, Table> atHand = new TreeMap<>();

  public Optional<StoredResult> find(String key) {
    return Optional.ofNullable(results.get(key));
  }

  public List<Block> blocks(String family) {
    return blocks.stream()
        .filter(block -> block.family().equals(family) && results.containsKey(block.key()))
        .toList();
  }

  /** Why a stage needs a key that the store does not hold. */
  public String whyStale(String study, String stage, StageKey key) {
    return Optional.ofNullable(lastKeys.get(List.of(study, stage)))
        .map(parts()::get)
        .map(before -> KeyDifference.between(before, key.parts()))
        .orElse("it has not run before");
  }

  Map<String, Map<String, String>> parts() {
    unreadParts
        .map(Supplier::get)
        .ifPresent(
            rows -> {
              for (int row = 0; row < rows.rows(); row++) {
                parts
                    .computeIfAbsent(rows.text("key", row), key -> new TreeMap<>())
                    .put(rows.text("part", row), rows.text("value", row));
              }
            });
    unreadParts = Optional.empty();
    return parts;
  }
}
