package roy.pipelines.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Table;
import roy.pipelines.engine.RunOutcome;
import roy.pipelines.study.Study;
import roy.provenance.StageRun;
import roy.provenance.Store;
import roy.provenance.StoredResult;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.report.AssembleReport;
import roy.stages.report.Presentation;

/**
 * What the terminal shows at the end of a run: the headline estimates, the warnings, and the
 * report.
 */
record RunSummary(Console console, Study study, RunOutcome outcome, Store store) {
  private static final int MOST_ROWS = 30;
  private static final int MOST_ALIKE = 3;

  /** With {@code chosen} stages, it shows their estimates in place of the study's findings. */
  void print(Path report, List<String> chosen) {
    List<String> lines = new ArrayList<>();
    if (outcome.report().isPresent() && (chosen.isEmpty() || chosen.contains(Step.REPORT))) {
      findings(store.readOften(outcome.report().get().table(AssembleReport.SUMMARY)), lines);
    } else {
      chosen.forEach(stage -> estimates(stage, lines));
    }
    List<String> warnings = new ArrayList<>(study.problems().warnings());
    outcome
        .results()
        .forEach(
            (stage, result) ->
                store
                    .readOften(result.table(Stage.WARNINGS))
                    .texts("message")
                    .forEach(message -> warnings.add(stage + ": " + message)));

    console.out().println();
    console.out().println(study.title());
    lines.forEach(line -> console.out().println(printable(line)));
    console.out().println();
    // The cells of a grid give the same warnings with other numbers.
    Map<String, List<String>> alike = new LinkedHashMap<>();
    warnings.forEach(
        warning ->
            alike
                .computeIfAbsent(
                    warning.matches("(?s)[^\\s:.]+-[^\\s:]+: .*")
                        ? warning
                            .replaceFirst("-[^:]*", "")
                            .replaceAll("\\([^)]*\\)|\\d[\\d.,]*", "")
                        : warning,
                    kind -> new ArrayList<>())
                .add(warning));
    alike.values().stream()
        .flatMap(
            own ->
                own.size() <= MOST_ALIKE
                    ? own.stream()
                    : Stream.of(
                        own.get(0) + " The report has " + (own.size() - 1) + " more like it."))
        .forEach(warning -> console.err().println("warning: " + printable(warning)));
    String counts =
        Stream.of(StageRun.Status.values())
            .map(
                status ->
                    outcome.stages().stream().filter(stage -> stage.status() == status).count()
                        + " "
                        + status.label())
            .filter(count -> !count.startsWith("0 "))
            .collect(Collectors.joining(", "));
    console.out().println("Stages: " + counts + ". Warnings: " + warnings.size() + ".");
    console
        .out()
        .println(
            outcome.report().isPresent() ? "Report: " + report : "There is no current report.");
  }

  private static void findings(Table summary, List<String> lines) {
    for (int row = 0; row < summary.rows(); row++) {
      if (row == 0 || !summary.text("heading", row).equals(summary.text("heading", row - 1))) {
        lines.add("");
        lines.add("  " + summary.text("heading", row));
      }
      lines.add("    " + summary.text("finding", row));
    }
  }

  private void estimates(String stage, List<String> lines) {
    StoredResult result = outcome.results().get(stage);
    if (result == null || !result.tables().containsKey(Estimates.TABLE)) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    Estimates.from(store.readOften(result.table(Estimates.TABLE)))
        .forEach(
            (group, term, estimate) -> {
              if (!Estimates.isCurvePoint(term)) {
                rows.add(List.of("  ", group, term, Presentation.inWords(estimate)));
              }
            });
    lines.add("");
    lines.add("  " + stage + (study.simulated() ? " (the study has simulated data)" : ""));
    lines.addAll(Subcommand.aligned(rows.subList(0, Math.min(MOST_ROWS, rows.size()))));
    if (rows.size() > MOST_ROWS) {
      lines.add("    and " + (rows.size() - MOST_ROWS) + " more");
    }
  }

  /** Text from data must not steer the terminal. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\n]]", " ");
  }
}
