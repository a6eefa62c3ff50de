package roy.stages.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.reports.ReportPage;
import roy.stages.checks.Check;
import roy.stages.checks.Checks;

/** The checks of a whole study, as checks.csv, the report and the terminal give them. */
final class CheckResults {
  private static final int MOST_FAILURES_SHOWN = 3;

  private final Map<String, Checks> byModel = new LinkedHashMap<>();

  void add(String model, Checks checks) {
    if (!checks.list().isEmpty()) {
      byModel.put(model, checks);
    }
  }

  boolean isEmpty() {
    return byModel.isEmpty();
  }

  Table rows() {
    TableBuilder table =
        new TableBuilder()
            .texts("model", "check", "term")
            .numbers("expected", "found", "std_error")
            .texts("passed");
    byModel.forEach(
        (model, checks) ->
            checks
                .list()
                .forEach(
                    c ->
                        table.row(
                            model,
                            c.kind().label(),
                            c.term(),
                            c.expected(),
                            c.found(),
                            c.error(),
                            Boolean.toString(c.passed()))));
    return table.build();
  }

  String summary() {
    int all = byModel.values().stream().mapToInt(checks -> checks.list().size()).sum();
    int failed = byModel.values().stream().mapToInt(checks -> checks.failed().size()).sum();
    return failed == 0 ? "All " + all + " passed." : failed + " of " + all + " failed.";
  }

  /** The short table has, for each model and kind, the worst failures, or else the closest pass. */
  ReportPage.Checks toPage() {
    List<ReportPage.CheckRow> brief = new ArrayList<>();
    List<ReportPage.CheckRow> all = new ArrayList<>();
    byModel.forEach(
        (model, checks) -> {
          for (Check.Kind kind : Check.Kind.values()) {
            List<Check> own = checks.list().stream().filter(check -> check.kind() == kind).toList();
            long failed = own.stream().filter(check -> !check.passed()).count();
            own.forEach(check -> all.add(row(model, check)));
            own.stream()
                .sorted(Comparator.comparingDouble(check -> -check.severity()))
                .limit(Math.max(1, Math.min(MOST_FAILURES_SHOWN, failed)))
                .forEach(check -> brief.add(row(model, check)));
          }
        });
    return new ReportPage.Checks(summary(), brief, all);
  }

  private static ReportPage.CheckRow row(String model, Check check) {
    return new ReportPage.CheckRow(
        model,
        Presentation.capitalised(check.kind().label()),
        Presentation.capitalised(check.label().replaceFirst("^the ", "").replaceFirst(",$", "")),
        check.unit().show(check.expected()),
        check.unit().show(check.found()),
        Double.isNaN(check.error()) ? "" : check.unit().show(check.error()),
        check.passed());
  }
}
