package roy.stages.factor;

import java.util.List;
import java.util.stream.DoubleStream;
import roy.reports.Caption;
import roy.reports.Figure;
import roy.reports.XyChart;
import roy.stages.estimates.Estimate;
import roy.stages.report.Presentation;

/** The distributions of returns to one step of schooling: Figures 3 to 8. */
record ReturnFigures(FactorView view, Presentation page, Comparison pair, Curves curves) {
  void add() {
    String total = view.total();
    byChoice(
        "utility_y1",
        Presentation.capitalised(total) + " with " + view.level(pair.upper()),
        "Figure 3");
    byChoice("utility_gain", "Gross gain in " + total, "Figure 4");
    marginalEffect(ReturnRows.UTILITY, "Gross gain in " + total, "Figure 5");
    if (pair.upper() == 1) {
      page.add(
          new Figure(
              Caption.of("inclination", "Density of the unobserved inclination to schooling")
                  .after(FactorView.paper("Figures 5 and 8"))
                  .note(
                      "The factors' part of the choice plus its shock, in deviations of that shock.",
                      Curves.NOTE)
                  .from(page.stages("returns")),
              curves.draw(new XyChart("Inclination, εW", "Density"), "inclination", "Density", 0)));
    }
    if (view.hasEarnings()) {
      byChoice("earnings_gain", "Gross gain in lifetime earnings", "Figure 6");
      byChoice("earnings_return", "Gross return in lifetime earnings", "Figure 7");
      marginalEffect(ReturnRows.EARNINGS, "Gross return in lifetime earnings", "Figure 8");
    }
  }

  private void byChoice(String curve, String quantity, String counterpart) {
    XyChart chart = new XyChart(quantity, "Density");
    curves.draw(chart, pair.name(curve) + ".lower", "Chose " + view.level(pair.lower()), 0);
    curves.draw(chart, pair.name(curve) + ".upper", "Chose " + view.level(pair.upper()), 1);
    page.add(
        new Figure(
            view.caption(
                    page,
                    pair,
                    curve.replace('_', '-'),
                    quantity + ", by the level chosen",
                    counterpart)
                .note(Curves.NOTE),
            chart));
  }

  private void marginalEffect(String group, String quantity, String counterpart) {
    List<Estimate> points =
        DoubleStream.of(ReturnRows.RESISTANCES)
            .mapToObj(u -> page.estimates().get(pair.name(group), ReturnRows.mte(u)))
            .toList();
    page.add(
        new Figure(
            view.caption(
                    page,
                    pair,
                    "mte-" + group,
                    quantity + ": the marginal treatment effect",
                    counterpart)
                .note(
                    "The resistance is the quantile of −εW, so the people most inclined to schooling are on the left."),
            Presentation.withBand(
                new XyChart("Resistance to schooling", quantity).across(0, 1),
                "MTE",
                "95% interval",
                0,
                ReturnRows.RESISTANCES,
                points)));
  }
}
