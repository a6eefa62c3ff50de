package roy.stages.equilibrium;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.report.Presentation;

/** The baseline beside its cells, and what it implies of home production. */
record BaselineFit(Split split) {
  private static final List<String> TITLES =
      List.of(
          "College premium in mean log wages",
          "Mean log wage",
          "Share who work",
          "Hours of workers");

  void addTo(Presentation page) {
    for (int k = 0; k < TITLES.size(); k++) {
      String measure = DescribeBaseline.MEASURES.get(k);
      page.add(
          new Figure(
              Caption.of(
                      "fit-" + measure.replace('_', '-'),
                      "The baseline against the cells: " + TITLES.get(k).toLowerCase(Locale.ROOT))
                  .note("Both are over the cells that the data has.")
                  .from(page.stages(ScenarioRows.BASELINE)),
              page.dashed(
                  page.line(
                      new XyChart("Year", TITLES.get(k)),
                      "Cells",
                      0,
                      DescribeBaseline.CELLS + measure),
                  "Baseline",
                  1,
                  DescribeBaseline.FITTED + measure)));
    }
    Function<String, List<Cell>> shares =
        group ->
            split.names().stream()
                .map(name -> Cell.percent(page.estimates().value(group, name)))
                .toList();
    page.add(
        new TableExhibit(
                Caption.of("home-share", "Home production")
                    .note(
                        "In the cells' last year. Income is the present value of net earnings and home production, for the cohort that chooses then. The smaller the response of work to the wage, the more those at home must produce.")
                    .from(page.stages(ScenarioRows.BASELINE)),
                Presentation.headings(split.names()))
            .row("Share of income", shares.apply(DescribeBaseline.HOME_SHARE))
            .row("Share of people at home", shares.apply(DescribeBaseline.YEARS_AT_HOME)));
  }
}
