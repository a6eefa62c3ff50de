package roy.pipelines.study;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.TableDigest;
import roy.provenance.OptionFingerprint;
import roy.stages.clean.ListLevels;
import roy.stages.clean.SelectRows;
import roy.stages.clean.Sql;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/**
 * Plans the rows that models and figures select from their samples with {@code where} and {@code
 * by}.
 */
final class Subgroups {
  /**
   * One of them. Its name is empty if there is no {@code by}.
   *
   * @param levels its value of each column, if columns define it
   */
  record Subgroup(String name, List<Sql> where, Map<String, String> levels) {
    static final Subgroup ALL = new Subgroup("", List.of(), Map.of());
  }

  private final CleaningPlanner samples;
  private final PlanDraft draft;
  private final Map<String, TableDigest> levels;
  private final Map<List<String>, Sample> selected = new HashMap<>();

  /**
   * {@code levels} are the results of the {@link ListLevels} steps that have run, by their names.
   */
  Subgroups(CleaningPlanner samples, PlanDraft draft, Map<String, TableDigest> levels) {
    this.samples = samples;
    this.draft = draft;
    this.levels = levels;
  }

  static List<Sql> where(Options options) {
    return options.has("where")
        ? options.parsed("where", Sql::expression).stream().toList()
        : List.of();
  }

  /** Empty while the values of its columns are not known. */
  Optional<List<Subgroup>> by(Options options, Planner planner, List<Sql> where) {
    if (options.isTable("by")) {
      Options named = options.table("by");
      return Optional.of(
          named.keys().stream()
              .map(
                  name ->
                      new Subgroup(
                          name,
                          Stream.concat(
                                  where.stream(), named.parsed(name, Sql::expression).stream())
                              .toList(),
                          Map.of()))
              .toList());
    }
    List<String> columns = options.texts("by");
    if (columns.isEmpty()) {
      return Optional.of(List.of(new Subgroup("", where, Map.of())));
    }
    if (samples.isRestricted(planner.sample())) {
      options.error(
          "by",
          "would put values of restricted data into the cells' names. Name the subgroups, as in by = { girls = \"girl = 1\", boys = \"girl = 0\" }.");
    }
    planner.uses(options, "by", columns);
    Sample rows =
        select(
            planner.name() + ".all",
            options,
            planner.sample(),
            new SelectRows(where, Map.of(), List.of(), List.of(), Map.of(), List.of()));
    Step step =
        planner.add(
            ListLevels.TABLE,
            Phase.FIRST_STAGE,
            new ListLevels(columns),
            Map.of(Sample.DATA, rows.data().only(columns)));
    return Optional.ofNullable(levels.get(step.name()))
        .map(
            table ->
                ListLevels.read(table).stream()
                    .map(
                        values -> {
                          Map<String, String> own = new LinkedHashMap<>();
                          IntStream.range(0, columns.size())
                              .forEach(k -> own.put(columns.get(k), values.get(k)));
                          return new Subgroup(String.join(", ", values), where, own);
                        })
                    .toList());
  }

  /** Those that select the same rows share a step. */
  Sample select(String step, Options options, Sample sample, SelectRows rows) {
    if (rows.changesNothing() || sample.name().isEmpty()) {
      return sample;
    }
    return selected.computeIfAbsent(
        List.of(sample.name(), OptionFingerprint.of(rows).toString()),
        unseen -> {
          draft.add(
              new Step(
                  step,
                  Phase.CLEAN,
                  rows,
                  Map.of(Sample.DATA, sample.data(), Sample.LABELS, sample.labels()),
                  null,
                  options.place(options.has("where") ? "where" : "sample")));
          return new Sample(step, sample.kind(), sample.sources(), sample.origin());
        });
  }
}
