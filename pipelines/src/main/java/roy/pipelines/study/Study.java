package roy.pipelines.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import roy.data.Sha256;
import roy.data.Spelling;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.data.TableDigest;
import roy.stages.clean.ListLevels;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.disclosure.Aggregates;
import roy.stages.formula.Formula;
import roy.stages.method.AuditOffer;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.options.Problems;
import roy.stages.paper.AuthorTable;
import roy.stages.report.AssembleReport;

/**
 * A study as a plan. If it has errors, the plan holds whatever could be made in spite of them.
 *
 * @param steps in an order in which each follows those that it reads, phase by phase
 * @param files its sources that are files, by name
 * @param attachments its SQL files and scripts, by the option that names them
 */
public record Study(
    Path file,
    String title,
    long seed,
    List<Step> steps,
    List<PlanDraft.ColumnUse> columnUses,
    Map<String, SourceFile> files,
    Map<String, List<Path>> attachments,
    List<Export> exports,
    Authorship authorship,
    List<AuditOffer> audits,
    Set<String> profiles,
    StudyFile.Overrides overrides,
    Map<String, Aggregates> aggregates,
    Problems problems) {

  public static final String ROY_VERSION = "0.1.0";

  /** The stem of its file, which names its output folder and its history in the store. */
  public String name() {
    return stem(file);
  }

  public static String stem(Path file) {
    return String.valueOf(file.getFileName()).replaceFirst("(?<=[^.])\\.[^.]*$", "");
  }

  public boolean simulated() {
    return steps.stream()
        .anyMatch(
            step ->
                step.stage() instanceof AssembleReport report
                    && report.sources().stream().anyMatch(AssembleReport.Source::simulated));
  }

  /** A stage's seed comes from the study's and its own name, so no other stage can disturb it. */
  public @Nullable Long seed(Step step) {
    return step.stage().isRandom() ? new Sha256().add(seed).add(step.name()).asLong() : null;
  }

  /** The hash of the file that a step reads; empty if it has none, or the file is missing. */
  public String fileHash(Step step) {
    return Optional.ofNullable(files.get(step.name())).map(SourceFile::hash).orElse("");
  }

  /** The sources whose files were not found. */
  public List<SourceFile> missing() {
    return files.values().stream().filter(source -> source.hash().isEmpty()).toList();
  }

  /** The steps that a name stands for: one stage, a phase, or all stages of a model or policy. */
  public List<Step> select(String name) {
    List<Step> exact =
        steps.stream()
            .filter(step -> step.name().equals(name) || step.phase().label().equals(name))
            .toList();
    return exact.isEmpty()
        ? steps.stream()
            .filter(
                step ->
                    (step.name().startsWith(name + ".")
                            || (isGrid(name) && step.name().startsWith(name + "-")))
                        && step.phase() != Phase.REPORT)
            .toList()
        : exact;
  }

  private boolean isGrid(String name) {
    return steps.stream()
        .anyMatch(
            step ->
                step.name().equals(Planner.exhibitsOf(name))
                    && step.stage() instanceof AuthorTable);
  }

  /**
   * The steps that list the values of a model's {@code by}. Its cells can be planned only once they
   * have run.
   */
  public List<Step> levelSteps() {
    return steps.stream().filter(step -> step.stage() instanceof ListLevels).toList();
  }

  /** The names that {@link #select} knows. */
  public List<String> selectable() {
    Stream<String> names =
        steps.stream()
            .flatMap(step -> Stream.of(step.name().replaceFirst("\\..*", ""), step.name()));
    return Stream.concat(Stream.of(Phase.values()).map(Phase::label), names).distinct().toList();
  }

  /** These steps and all that they depend on. */
  public Set<String> withAncestors(Collection<String> names) {
    Set<String> wanted = new HashSet<>(names);
    for (int i = steps.size() - 1; i >= 0; i--) {
      if (wanted.contains(steps.get(i).name())) {
        wanted.addAll(steps.get(i).upstream());
      }
    }
    return wanted;
  }

  /** Records an error for each column that an option names and its sample, if known, lacks. */
  public void checkColumns(Function<String, Optional<TableDigest>> dataOf) {
    for (PlanDraft.ColumnUse use : columnUses) {
      Optional<TableDigest> data = dataOf.apply(use.sample().name());
      if (data.isPresent() && data.get().find(use.column()).isEmpty()) {
        problems.error(
            use.place(),
            use.option()
                + " names \""
                + use.column()
                + "\", but "
                + use.sample().kind()
                + " \""
                + use.sample().origin()
                + "\" has no such column."
                + Formula.stataHint(use.column())
                    .orElseGet(() -> Spelling.hint(use.column(), data.get().names())));
      }
    }
  }

  /** How a message names a step: a source with its file. */
  public static String describe(Step step) {
    return step.name() + (step.file() == null ? "" : " (" + step.file() + ")");
  }

  /** The last stage, of a study whose file could be read. */
  public AssembleReport report() {
    return (AssembleReport) steps.get(steps.size() - 1).stage();
  }

  /** The steps that start other programs. */
  public List<Step> scripts() {
    return steps.stream().filter(step -> step.stage().runsProgram()).toList();
  }

  /** The restricted sources, and every step that depends on one. */
  public Set<String> restricted() {
    return derivedFrom(Access::restricted);
  }

  /** The fewest people that a number from its restricted data may rest on. */
  public int minCell() {
    return files.values().stream()
        .filter(SourceFile::restricted)
        .mapToInt(file -> file.access().minCell())
        .max()
        .orElse(1);
  }

  /** The files that it reads and that are not in its own folder, once links are followed. */
  public List<Path> outsideFiles() throws IOException {
    Path home = StudyPaths.real(file.toAbsolutePath().resolveSibling(""));
    SortedSet<Path> outside = new TreeSet<>();
    for (Path own :
        Stream.concat(
                files.values().stream()
                    .filter(source -> !source.hash().isEmpty())
                    .map(SourceFile::found),
                attachments.values().stream().flatMap(List::stream))
            .toList()) {
      outside.add(StudyPaths.real(own));
    }
    return outside.stream().filter(own -> !own.startsWith(home)).toList();
  }

  /**
   * The sources with some kind of access, the same files under other names, and every step that
   * depends on one.
   */
  public Set<String> derivedFrom(Predicate<Access> kind) {
    Set<String> names = new HashSet<>();
    for (Step step : steps) {
      if (files.values().stream()
              .anyMatch(
                  file ->
                      kind.test(file.access())
                          && file.hash().equals(fileHash(step))
                          && step.file() != null)
          || step.upstream().stream().anyMatch(names::contains)) {
        names.add(step.name());
      }
    }
    return names;
  }

  /** The table that the last step gets of all the others. */
  public Table provenance(UnaryOperator<String> keyOf) {
    TableBuilder table = new TableBuilder().texts("stage", "phase", "key", "inputs");
    steps
        .subList(0, steps.size() - 1)
        .forEach(
            step ->
                table.row(
                    step.name(),
                    step.phase().label(),
                    keyOf.apply(step.name()),
                    String.join("\n", step.upstream())));
    return table.build();
  }

  /** The same study with another plan, which has no report. */
  public Study with(List<Step> others) {
    return new Study(
        file,
        title,
        seed,
        others,
        columnUses,
        files,
        attachments,
        exports,
        authorship,
        audits,
        profiles,
        overrides,
        aggregates,
        problems);
  }
}
