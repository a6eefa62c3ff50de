package roy.stages.method;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Place;
import roy.stages.contract.Step;
import roy.stages.disclosure.Aggregates;
import roy.stages.options.Options;
import roy.stages.report.AssembleReport;

/** A study's plan while it is being made. */
public final class PlanDraft {
  /** A column that an option names, which is checked as soon as its sample is known. */
  public record ColumnUse(Sample sample, String column, String owner, String option, Place place) {}

  private final List<Step> steps = new ArrayList<>();
  private final List<ColumnUse> columnUses = new ArrayList<>();
  private final List<AssembleReport.Section> sections = new ArrayList<>();
  private final Map<String, Input> reportInputs = new TreeMap<>();

  private final Map<String, List<Path>> attachments = new LinkedHashMap<>();
  private final Map<String, Aggregates> aggregates = new HashMap<>();
  private final BiFunction<Options, String, List<Path>> paths;

  /** Takes the function that resolves an option's paths. */
  public PlanDraft(BiFunction<Options, String, List<Path>> paths) {
    this.paths = paths;
  }

  /** An empty draft for stages that are to be thrown away. */
  public PlanDraft discarded() {
    return new PlanDraft(paths);
  }

  /** The files that an option names, which then go into the study's replication package. */
  public List<Path> attach(Options options, String key) {
    List<Path> files = paths.apply(options, key);
    if (!files.isEmpty()) {
      attachments.put(options.path(key), files);
    }
    return files;
  }

  /** By the option's full name. */
  public Map<String, List<Path>> attachments() {
    return Collections.unmodifiableMap(attachments);
  }

  /**
   * A step that reads from a later phase is put in that phase, as a sample of a model's results is.
   */
  public Step add(Step step) {
    List<String> upstream = step.upstream();
    Phase phase =
        Stream.concat(
                Stream.of(step),
                steps.stream().filter(earlier -> upstream.contains(earlier.name())))
            .map(Step::phase)
            .max(Comparator.naturalOrder())
            .orElseThrow();
    Step placed =
        new Step(step.name(), phase, step.stage(), step.inputs(), step.file(), step.place());
    steps.add(placed);
    return placed;
  }

  /** In the order added, in which every step follows those that it reads. */
  public List<Step> steps() {
    return List.copyOf(steps);
  }

  public List<ColumnUse> columnUses() {
    return List.copyOf(columnUses);
  }

  public List<AssembleReport.Section> sections() {
    return List.copyOf(sections);
  }

  /** What the report reads from the sections. */
  public Map<String, Input> reportInputs() {
    return Map.copyOf(reportInputs);
  }

  /** By the name of each model, policy or table. */
  public Map<String, Aggregates> aggregates() {
    return aggregates;
  }

  void use(ColumnUse use) {
    columnUses.add(use);
  }

  void section(AssembleReport.Section section, Map<String, Input> inputs) {
    sections.add(section);
    reportInputs.putAll(inputs);
  }
}
