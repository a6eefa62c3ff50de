package roy.stages.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Csv;
import roy.data.DataException;
import roy.data.Sha256;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.reports.Rendered;
import roy.reports.ReportPage;
import roy.reports.TableExhibit;
import roy.reports.Templates;
import roy.stages.checks.Checks;
import roy.stages.contract.Input;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;
import roy.stages.estimates.Covariances;
import roy.stages.estimates.Estimates;

/**
 * The last stage of a study. It gives every output file as a row of {@link #FILES}, and what the
 * terminal shows at the end of a run.
 *
 * @param studyWarnings those of the study file itself
 * @param variant the profile and the settings that were laid over it, in words; empty for none
 */
public record AssembleReport(
    String title,
    String description,
    List<Section> sections,
    List<Source> sources,
    List<Published> published,
    List<Macro> macros,
    List<String> studyWarnings,
    String variant)
    implements Stage {

  /** The table with the columns {@code path} and {@code content}. */
  public static final String FILES = "files";

  /**
   * The manifest's column that marks the main finding and the main figure, as finding/TEXT and
   * figure/PATH.
   */
  public static final String LEAD = "lead";

  /** The same paths with the columns {@code sha256} and {@link #LEAD}. */
  public static final String MANIFEST = "manifest";

  /** The findings, with the columns {@code heading} and {@code finding}. */
  public static final String SUMMARY = "summary";

  /** A section of the report. Its inputs are named after its subject. */
  public record Section(Subject subject, String heading, Kind kind) implements Serializable {
    /**
     * What it is about. The study's own tables and figures lead the report, and its samples are
     * folded away.
     */
    public enum Kind {
      SAMPLE,
      RESULTS,
      OWN
    }

    /**
     * The inputs that the report needs from the section's exhibits and its truth, if it has one.
     */
    public Map<String, Input> inputs(Step exhibits, Optional<Input> truth) {
      Map<String, Input> inputs = new TreeMap<>();
      for (String table :
          List.of(
              Presentation.EXHIBITS,
              Presentation.FINDINGS,
              Estimates.TABLE,
              Checks.TABLE,
              Covariances.TABLE)) {
        inputs.put(input(table), exhibits.table(table));
      }
      truth.ifPresent(input -> inputs.put(input("truth"), input));
      return inputs;
    }

    private String input(String table) {
      return subject.name() + ":" + table;
    }
  }

  /** A source of data as the report credits it. */
  public record Source(String name, boolean simulated, String citation, List<String> details)
      implements Serializable {}

  /** The name under which it reads a stage's warnings. */
  public static String warningsOf(String stage) {
    return stage + ":" + WARNINGS;
  }

  @Override
  public List<String> resources() {
    return Stream.concat(Templates.ofPage().stream(), Templates.ofExhibits().stream())
        .distinct()
        .toList();
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Comparisons comparisons = new Comparisons();
    Map<String, Estimates> models = estimates(context);
    List<ReportPage.Section> parts = new ArrayList<>();
    sections.forEach(section -> parts.add(part(section, models, context, comparisons)));
    addUnreported(parts, models, context, comparisons);
    CheckResults checks = new CheckResults();
    sections.forEach(
        section ->
            checks.add(
                section.subject().name(),
                Checks.from(List.of(context.input(section.input(Checks.TABLE))))));
    List<ReportPage.Stage> stages = stages(context.input(Step.PROVENANCE));
    ReportPage page =
        new ReportPage(
            title,
            Pattern.compile("\n\\s*\n")
                .splitAsStream(
                    String.join(
                        "\n\n",
                        description,
                        variant.isEmpty() ? "" : "This report was made with " + variant + ".",
                        ExhibitStage.withholding(context)))
                .filter(paragraph -> !paragraph.isBlank())
                .toList(),
            parts,
            checks.toPage(),
            warnings(stages, context),
            sources.stream()
                .map(s -> new ReportPage.Source(s.name(), s.simulated(), s.citation(), s.details()))
                .toList(),
            stages);

    Map<String, String> files =
        new TreeMap<>(
            Map.of(
                "report.html", page.html(), "estimates.csv", Csv.write(Estimates.byModel(models))));
    Table covariances = covariances(context);
    if (covariances.rows() > 0) {
      files.put("covariance.csv", Csv.write(covariances));
    }
    if (!macros.isEmpty()) {
      files.put("macros.tex", macros(models, context.has(ExhibitStage.RESTRICTED)));
    }
    if (!published.isEmpty()) {
      files.put("published.csv", Csv.write(comparisons.publishedRows()));
    }
    if (sources.stream().anyMatch(Source::simulated)) {
      files.put("recovery.csv", Csv.write(comparisons.recoveryRows()));
    }
    TableBuilder summary = new TableBuilder().texts("heading", "finding");
    for (ReportPage.Section part : parts) {
      part.findings()
          .forEach(
              finding ->
                  summary.row(
                      part.heading() + (part.simulated() ? " (simulated data)" : ""), finding));
      part.exhibits()
          .forEach(
              exhibit ->
                  exhibit
                      .files()
                      .forEach(
                          (path, content) -> files.merge(path, content, (a, b) -> clash(path))));
    }
    if (!checks.isEmpty()) {
      files.put("checks.csv", Csv.write(checks.rows()));
      summary.row("Checks", checks.summary());
    }
    files.replaceAll(
        (path, content) ->
            path.endsWith(".tex") && !variant.isEmpty()
                ? "% Made with " + variant.replaceAll("\\R", " ") + "\n" + content
                : content);
    TableBuilder contents = new TableBuilder().texts("path", "content");
    TableBuilder manifest = new TableBuilder().texts("path", "sha256", LEAD);
    files.forEach(
        (path, content) -> {
          contents.row(path, content);
          manifest.row(
              path,
              Sha256.of(Rendered.bytes(path, content)),
              path.equals("report.html")
                  ? page.mainFinding().map(finding -> "finding/" + finding).orElse("")
                  : page.mainFigure().filter(path::equals).map(own -> "figure/" + own).orElse(""));
        });
    return Map.of(FILES, contents.build(), MANIFEST, manifest.build(), SUMMARY, summary.build());
  }

  private Table covariances(StageContext context) {
    TableBuilder rows =
        new TableBuilder()
            .texts("model", "group", "term", "other_group", "other_term")
            .numbers("covariance");
    for (Section section : sections) {
      Table own = context.input(section.input(Covariances.TABLE));
      for (int row = 0; row < own.rows(); row++) {
        rows.row(
            section.subject().name(),
            own.text("group", row),
            own.text("term", row),
            own.text("other_group", row),
            own.text("other_term", row),
            own.numbers("covariance")[row]);
      }
    }
    return rows.build();
  }

  private static String clash(String path) {
    throw new DataException("Two exhibits would both be written to %s. Rename a model.", path);
  }

  private ReportPage.Section part(
      Section section,
      Map<String, Estimates> models,
      StageContext context,
      Comparisons comparisons) {
    Subject subject = section.subject();
    Estimates estimates = Objects.requireNonNull(models.get(subject.name()));
    List<Rendered> exhibits =
        new ArrayList<>(RenderedTable.read(context.input(section.input(Presentation.EXHIBITS))));
    if (subject.reported() && !Comparisons.of(subject, published).isEmpty()) {
      exhibits.add(
          Rendered.of(
              comparisons.published(List.of(section), published, models, context::warn),
              subject.name(),
              subject.simulated()));
    }
    if (context.has(section.input("truth")) && context.input(section.input("truth")).rows() > 0) {
      Estimates truth = Estimates.from(context.input(section.input("truth")));
      TableExhibit recovery = comparisons.recovery(truth, estimates, subject);
      if (subject.reported()) {
        exhibits.add(Rendered.of(recovery, subject.name(), true));
      }
    }
    return new ReportPage.Section(
        subject.name(),
        section.heading(),
        Table.fold(section.kind().name()),
        subject.simulated(),
        context.input(section.input(Presentation.FINDINGS)).texts("finding"),
        exhibits);
  }

  /** The published figures of models without a section share one, or two if some are simulated. */
  private void addUnreported(
      List<ReportPage.Section> parts,
      Map<String, Estimates> models,
      StageContext context,
      Comparisons comparisons) {
    for (boolean simulated : List.of(false, true)) {
      List<Section> own =
          sections.stream()
              .filter(
                  section ->
                      !section.subject().reported()
                          && section.subject().simulated() == simulated
                          && !Comparisons.of(section.subject(), published).isEmpty())
              .toList();
      if (!own.isEmpty()) {
        // No model can have a name with a dot.
        String name = simulated ? "other.simulated" : "other.models";
        parts.add(
            new ReportPage.Section(
                name,
                "Other models beside published figures",
                "results",
                simulated,
                List.of(),
                List.of(
                    Rendered.of(
                        comparisons.published(own, published, models, context::warn),
                        name,
                        simulated))));
      }
    }
  }

  private static List<ReportPage.Stage> stages(Table provenance) {
    return IntStream.range(0, provenance.rows())
        .mapToObj(
            row ->
                new ReportPage.Stage(
                    provenance.text("stage", row),
                    provenance.text("phase", row),
                    provenance.text("key", row),
                    provenance.text("inputs", row).lines().toList()))
        .toList();
  }

  private List<ReportPage.Warning> warnings(List<ReportPage.Stage> stages, StageContext context) {
    List<ReportPage.Warning> warnings = new ArrayList<>();
    studyWarnings.forEach(message -> warnings.add(new ReportPage.Warning("study", message)));
    for (ReportPage.Stage stage : stages) {
      context
          .input(warningsOf(stage.name()))
          .texts("message")
          .forEach(message -> warnings.add(new ReportPage.Warning(stage.name(), message)));
    }
    context
        .warnings()
        .texts("message")
        .forEach(message -> warnings.add(new ReportPage.Warning(Step.REPORT, message)));
    return warnings;
  }

  private Map<String, Estimates> estimates(StageContext context) {
    Map<String, Estimates> models = new LinkedHashMap<>();
    sections.forEach(
        section ->
            models.put(
                section.subject().name(),
                Estimates.from(context.input(section.input(Estimates.TABLE)))));
    return models;
  }

  private String macros(Map<String, Estimates> models, boolean restricted) {
    return macros.stream()
        .map(
            macro ->
                restricted
                        && !models
                            .getOrDefault(macro.model(), new Estimates())
                            .get(macro.group(), macro.term())
                            .exists()
                    ? macro.withheld()
                    : macro.latex(
                        models.getOrDefault(macro.model(), new Estimates()),
                        sections.stream()
                            .map(Section::subject)
                            .anyMatch(
                                subject ->
                                    subject.name().equals(macro.model()) && subject.simulated())))
        .collect(Collectors.joining());
  }
}
