package roy.stages.factor;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.report.Presentation;

/**
 * What people could foresee, and what knowing more would change: Tables 9 and 10, Figures 9 and 10.
 */
record UncertaintyExhibits(FactorView view, Presentation page, Comparison pair, Curves curves) {
  void add() {
    List<InformationSet> sets = InformationSet.among(view.spec().factorNames());
    page.add(variances(sets));
    errors("y1", view.total() + " with " + view.level(pair.upper()), "Figure 9", sets);
    errors("gain", "the gain in " + view.total(), "Figure 10", sets);
    if (page.estimates().has(Counterfactuals.SWITCHING + "informed")) {
      page.add(switching());
    }
  }

  private Exhibit variances(List<InformationSet> sets) {
    TableExhibit table =
        new TableExhibit(
            view.caption(
                    page,
                    pair,
                    "forecasts",
                    "Variances and correlations of forecast errors under each information set",
                    "Table 9")
                .note(
                    FactorView.POSTERIOR_NOTE,
                    "Covariates are at their means. Net of the cost, its own shock counts as unknown. People know the cost in money, so it changes no variance."),
            sets.stream().map(InformationSet::label).toList());
    for (String kind : List.of(ReturnRows.UTILITY, ReturnRows.EARNINGS)) {
      Function<String, List<Cell>> cells =
          group -> sets.stream().map(set -> page.cell(pair.name(group), set.name())).toList();
      String variance = Counterfactuals.FORECASTS + kind;
      String name = kind.equals(ReturnRows.UTILITY) ? view.total() : kind;
      for (String net : List.of("", "_net")) {
        if (page.estimates().has(pair.name(variance + net + "_gain"))) {
          table
              .panel((net.isEmpty() ? "Gross " : "Net ") + name)
              .row("Variance of the gain", cells.apply(variance + net + "_gain"))
              .row("Variance with " + view.level(pair.upper()), cells.apply(variance + net + "_y1"))
              .row("Variance with " + view.level(pair.lower()), cells.apply(variance + "_y0"))
              .row(
                  "Correlation of the two", cells.apply(Counterfactuals.CORRELATIONS + kind + net));
        }
      }
    }
    return table;
  }

  private void errors(
      String curve, String quantity, String counterpart, List<InformationSet> sets) {
    XyChart chart = new XyChart("Forecast error", "Density");
    sets.forEach(
        set ->
            curves.draw(
                chart,
                pair.name("error_" + curve) + "." + set.name(),
                set.label(),
                sets.indexOf(set)));
    page.add(
        new Figure(
            view.caption(
                    page, pair, "error-" + curve, "Errors in forecasting " + quantity, counterpart)
                .note(Curves.NOTE),
            chart));
  }

  private Exhibit switching() {
    Function<String, List<Cell>> cells =
        name ->
            Stream.of("entering", "leaving", "share")
                .map(term -> page.cell(Counterfactuals.SWITCHING + name, term))
                .toList();
    TableExhibit table =
        new TableExhibit(
                view.caption(
                        page, pair, "switching", "Choices when uncertainty changes", "Table 10")
                    .note(
                        FactorView.POSTERIOR_NOTE,
                        view.hasEarnings()
                            ? "Compensation holds mean earnings at each age as they were, so that less uncertainty raises utility and more lowers it (Appendix D)."
                            : ""),
                List.of(
                    "Share of " + view.level(0) + " who switch",
                    "Share of " + view.level(1) + " who switch",
                    "Share with " + view.level(1)))
            .row("As estimated", Cell.EMPTY, Cell.EMPTY, page.cell(Counterfactuals.SHARES, "1"))
            .row(
                "Knowing all shocks, with compensation (the paper's case)",
                cells.apply("informed_and_compensated"))
            .row("Knowing all shocks", cells.apply("informed"))
            .row("Earnings certain, with their means preserved", cells.apply("insured"));
    for (String factor : view.spec().factorNames()) {
      table
          .row(
              "Not knowing " + factor + ", with compensation",
              cells.apply("without_" + factor + Counterfactuals.COMPENSATED))
          .row("Not knowing " + factor, cells.apply("without_" + factor));
    }
    return table;
  }
}
