package roy.stages.mte;

import java.util.List;
import java.util.function.BiFunction;
import roy.data.Numbers;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** The bounds of a model or a policy, and the curves that attain them. */
record BoundsExhibits(MteView view, Presentation page) {
  void add() {
    Estimates estimates = page.estimates();
    List<String> targets = FitResponseBounds.targets(estimates);
    if (targets.isEmpty()) {
      return;
    }
    BiFunction<String, String, Estimate> bound =
        (target, end) -> estimates.get(FitResponseBounds.GROUP, target + "_" + end);
    double p = estimates.value(FitResponseBounds.TESTS, BootstrapResponseBounds.SPECIFICATION);
    Estimate first = bound.apply(targets.get(0), "lower");
    page.finding(
        "Bounds: the return"
            + view.perYear()
            + (targets.get(0).equals("ate") ? " on average" : " per net person moved")
            + " lies from "
            + Cell.format(first.value())
            + " to "
            + Cell.format(bound.apply(targets.get(0), "upper").value())
            + (Double.isNaN(first.low())
                ? ""
                : " (95% interval "
                    + Cell.format(first.low())
                    + " to "
                    + Cell.format(first.high())
                    + ")")
            + "."
            + (p < 0.05
                ? " Do not rely on this: the moments reject the basis and the shapes."
                : ""));
    List<String> stages = MteView.stages(page, List.of(FitResponseBounds.GROUP));
    TableExhibit table =
        new TableExhibit(
            Caption.of("bounds", "Bounds on the return" + view.perYear())
                .after("Section 3 of Mogstad, Santos and Torgovitsky (2018)")
                .note(
                    "Over all curves of the basis that have the assumed shapes and come closest to the moments.",
                    view.bootstrapNote(),
                    view.yearsNote(),
                    view.bootstrap() > 0
                        ? "The interval covers the effect itself 95% of the time (Imbens and Manski 2004)."
                        : "",
                    Double.isNaN(p)
                        ? ""
                        : "The test that some such curves meet the moments has p = "
                            + Numbers.fixed(p, 3)
                            + ".")
                .from(stages),
            List.of("Lower bound", "Upper bound", "Interval, from", "To"));
    for (String target : targets) {
      table.row(
          MteView.target(target),
          page.cell(FitResponseBounds.GROUP, target + "_lower"),
          page.cell(FitResponseBounds.GROUP, target + "_upper"),
          Cell.number(bound.apply(target, "lower").low()),
          Cell.number(bound.apply(target, "lower").high()));
    }
    page.add(table);
    targets.stream()
        .filter(target -> estimates.has(FitResponseBounds.CURVES + target + ".lower.y0"))
        .forEach(target -> page.add(curves(target, stages)));
  }

  private Exhibit curves(String target, List<String> stages) {
    XyChart chart =
        new XyChart(
                MteView.RESISTANCE,
                "Mean of " + page.phrase(view.equations().outcome().outcome().name()))
            .across(0, 1);
    for (int arm = 1; arm >= 0; arm--) {
      String name = arm == 1 ? "If treated" : "If untreated";
      page.line(
          chart,
          name + ", upper bound",
          1 - arm,
          FitResponseBounds.CURVES + target + ".upper.y" + arm);
      page.dashed(
          chart,
          name + ", lower bound",
          1 - arm,
          FitResponseBounds.CURVES + target + ".lower.y" + arm);
    }
    return new Figure(
        Caption.of(
                "bounds-" + target.replaceAll("[^A-Za-z0-9]", "-"),
                "Curves that attain the bounds: " + MteView.target(target))
            .note("X is at its mean. Other curves may attain the same bounds.")
            .from(stages),
        chart);
  }
}
