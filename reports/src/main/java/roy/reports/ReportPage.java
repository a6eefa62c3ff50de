package roy.reports;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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

  /** The part of the report on one sample, model or policy. */
  public record Section(
      String name,
      String heading,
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

  public String html() {
    Map<String, String> numbers = new HashMap<>();
    int[] counts = new int[2];
    for (Section section : sections) {
      for (Rendered exhibit : section.exhibits()) {
        numbers.put(
            exhibit.id(), exhibit.isFigure() ? "Figure " + ++counts[0] : "Table " + ++counts[1]);
      }
    }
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
            "stages",
            byName,
            "graph",
            StageGraph.svg(stages)));
  }
}
