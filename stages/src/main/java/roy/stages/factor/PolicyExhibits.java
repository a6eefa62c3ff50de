package roy.stages.factor;

import java.util.List;
import java.util.function.Function;
import roy.data.Numbers;
import roy.reports.BarChart;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Intervals;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/**
 * The section of the report on a policy.
 *
 * @param change what it sets, in words
 */
record PolicyExhibits(Subject subject, FactorView view, String change) implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    Estimates estimates = page.estimates();
    Function<String, Cell> cell = term -> page.cell(EvaluatePolicy.POLICY, term);
    Function<String, Double> value = term -> estimates.value(EvaluatePolicy.POLICY, term);
    String held = view.hasEarnings() ? "lifetime earnings" : view.total();
    page.checkedFinding(
        "Setting "
            + change
            + " changes enrolment by "
            + Intervals.inPoints(estimates.get(EvaluatePolicy.POLICY, "enrolment_change"))
            + ", from "
            + Numbers.percent(value.apply("enrolment_before"))
            + " to "
            + Numbers.percent(value.apply("enrolment_after"))
            + (Double.isNaN(value.apply("gini_before"))
                ? ""
                : ", and the Gini coefficient of "
                    + held
                    + " by "
                    + Intervals.of(estimates.get(EvaluatePolicy.POLICY, "gini_change"))
                    + ", from "
                    + Numbers.fixed(value.apply("gini_before"), 3))
            + ".");
    TableExhibit table =
        new TableExhibit(
                Caption.of("effects", "Effects of setting " + change)
                    .after(FactorView.paper("section 8"))
                    .note(
                        FactorView.POSTERIOR_NOTE,
                        view.weightsNote(),
                        "Prices are held fixed, and nobody pays for the policy."),
                List.of("Estimate"))
            .panel("Share above " + view.level(0))
            .row("Without the policy", cell.apply("enrolment_before"))
            .row("With it", cell.apply("enrolment_after"))
            .row("Change", cell.apply("enrolment_change"))
            .panel("Gain per net step of schooling (PRTE)")
            .row(Presentation.capitalised(view.total()), cell.apply("prte_utility"))
            .row("Lifetime earnings", cell.apply("prte_earnings"));
    view.spec()
        .outcomes()
        .forEach(v -> table.row(page.label(v.name()), page.cell("prte_by_outcome", v.name())));
    page.add(
        table
            .panel("Gini coefficient of " + held)
            .row("Without the policy", cell.apply("gini_before"))
            .row("With it", cell.apply("gini_after"))
            .row("Change", cell.apply("gini_change")));
    if (estimates.has(EvaluatePolicy.TAKERS)) {
      BarChart chart = new BarChart("Share moved to more schooling");
      for (String decile : estimates.terms(EvaluatePolicy.TAKERS)) {
        Estimate share = estimates.get(EvaluatePolicy.TAKERS, decile);
        chart.bar("Decile " + decile, "Share moved", share.value(), share.low(), share.high());
      }
      page.add(
          new Figure(
              Caption.of("takers", "Whom the policy reaches")
                  .after(FactorView.paper("Figure 11"))
                  .note(
                      "Among people with "
                          + view.level(0)
                          + ", by the decile of their "
                          + held
                          + " without the policy. Lines are 95% intervals."),
              chart));
    }
    List<String> sizes = estimates.terms(EvaluatePolicy.SWEEP);
    if (!sizes.isEmpty()) {
      page.add(
          new Figure(
              Caption.of("sweep", "Enrolment by the size of the policy"),
              Presentation.withBand(
                  new XyChart("Size of the policy", "Change in enrolment"),
                  "Change",
                  "95% interval",
                  0,
                  sizes.stream().mapToDouble(Double::parseDouble).toArray(),
                  sizes.stream().map(size -> estimates.get(EvaluatePolicy.SWEEP, size)).toList())));
    }
  }
}
