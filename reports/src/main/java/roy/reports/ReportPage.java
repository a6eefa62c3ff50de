package roy.reports;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A study's report: one page that needs nothing outside itself.
 *
 * @param description the author's paragraphs below the title
 * @param stages in running order
 */
public record ReportPage(
    String title,
    List<String> description,
    List<Section> sections,
    Checks checks,
    List<Warning> warnings,
    List<Source> sources,
    List<Stage> stages) {

  /**
   * A part of the report. Its kind is "sample", "results" of a model or policy, or "own" for a
   * table or figure of the study's.
   */
  public record Section(
      String name,
      String heading,
      String kind,
      boolean simulated,
      List<String> findings,
      List<Rendered> exhibits) {}

  /** The checks of all models: a sentence on them, the few rows that say most, and every row. */
  public record Checks(String summary, List<CheckRow> brief, List<CheckRow> all) {}

  /** One check, with its numbers as they are shown. */
  public record CheckRow(
      String model,
      String kind,
      String label,
      String expected,
      String found,
      String error,
      boolean passed) {}

  /** A warning, and the stage or the study that gave it. */
  public record Warning(String source, String message) {}

  /** A source of data; {@code details} are lines such as its licence and its hash. */
  public record Source(String name, boolean simulated, String citation, List<String> details) {}

  /** A stage, with the names of the stages that it reads. */
  public record Stage(String name, String phase, String key, List<String> inputs) {}

  private Stream<Rendered> exhibits(String kind) {
    return sections.stream()
        .filter(section -> section.kind().equals(kind))
        .flatMap(section -> section.exhibits().stream());
  }

  /**
   * What stands above the findings: the study's own exhibits, or without any, each model's first
   * figure.
   */
  private List<Rendered> lead() {
    List<Rendered> own = exhibits("own").toList();
    return !own.isEmpty()
        ? own
        : sections.stream()
            .filter(section -> section.kind().equals("results"))
            .flatMap(section -> section.exhibits().stream().filter(Rendered::isFigure).limit(1))
            .toList();
  }

  public Optional<String> mainFinding() {
    return sections.stream().flatMap(section -> section.findings().stream()).findFirst();
  }

  /** Its path in the output folder. */
  public Optional<String> mainFigure() {
    return Stream.concat(lead().stream(), exhibits("results"))
        .filter(Rendered::isFigure)
        .findFirst()
        .map(figure -> "figures/" + figure.id() + ".svg");
  }

  public String html() {
    Map<String, String> numbers = new HashMap<>();
    int[] counts = new int[2];
    Stream.of(lead().stream(), exhibits("results"), exhibits("sample"))
        .flatMap(all -> all)
        .forEach(
            exhibit ->
                numbers.computeIfAbsent(
                    exhibit.id(),
                    id -> exhibit.isFigure() ? "Figure " + ++counts[0] : "Table " + ++counts[1]));
    Map<String, Stage> byName = new HashMap<>();
    stages.forEach(stage -> byName.put(stage.name(), stage));
    // Warnings that differ only in their numbers, as variants of one model give, are shown
    // together.
    Map<String, List<Warning>> alike = new LinkedHashMap<>();
    warnings.forEach(
        w ->
            alike
                .computeIfAbsent(
                    w.message().replaceAll("\\b\\d[\\d.,]*", "#"), kind -> new ArrayList<>())
                .add(w));
    return Templates.render(
        "report.ftlh",
        Map.of(
            "page",
            this,
            "warnings",
            List.copyOf(alike.values()),
            "numbers",
            numbers,
            "lead",
            lead().stream().map(Rendered::id).toList(),
            "stages",
            byName,
            "graph",
            StageGraph.svg(stages)));
  }
}
