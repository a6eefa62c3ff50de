package roy.stages.bounds;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The section of some bounds. */
record BoundsExhibits(Subject subject, String outcome, List<Double> quantiles)
    implements ExhibitStage {
  private static final String WORST = "worst_case.";

  @Override
  public void present(StageContext context, Presentation page) {
    Estimates estimates = page.estimates();
    List<String> groups = estimates.terms(FitBounds.SEEN);
    List<String> restrictions =
        estimates.groups().stream()
            .filter(
                name ->
                    name.endsWith("." + groups.get(0))
                        && estimates.terms(name).get(0).startsWith("lower"))
            .map(name -> name.substring(0, name.indexOf('.')))
            .toList();
    for (String name :
        estimates.groups().stream()
            .filter(own -> own.startsWith(WORST))
            .map(own -> own.substring(WORST.length()))
            .toList()) {
      boolean difference = !groups.contains(name);
      String who =
          difference ? name.substring(0, name.length() - FitBounds.DIFFERENCE.length()) : name;
      String what =
          page.phrase(outcome)
              + (groups.size() == 1
                  ? ""
                  : difference
                      ? " in group " + who + ", less that in " + groups.get(0)
                      : " in group " + who);
      TableExhibit table =
          new TableExhibit(
              Caption.of(
                      "quantiles-" + groups.indexOf(who) + (difference ? "-difference" : ""),
                      "Bounds on each quantile of " + what)
                  .after("Equations 39 to 41 of Meghir and Rivkin (2010)")
                  .note(
                      difference
                          ? ""
                          : "It is seen for "
                              + Numbers.percent(estimates.value(FitBounds.SEEN, who))
                              + ".",
                      "An empty cell has no bound. The bootstrap interval covers the quantile (Imbens and Manski 2004). With an instrument, sampling error makes bounds too narrow, and they can cross by chance."),
              List.of("Lower", "Upper", "95% from", "to", "Crossing, p"));
      for (double q : quantiles) {
        table.panel("Quantile " + Numbers.exact(q));
        for (String restriction : restrictions) {
          Estimate lower = estimates.get(restriction + "." + name, "lower_" + Numbers.exact(q));
          Estimate upper = estimates.get(restriction + "." + name, "upper_" + Numbers.exact(q));
          table.row(
              Presentation.capitalised(Presentation.words(restriction)),
              Cell.fixed(lower.value(), 3),
              Cell.fixed(upper.value(), 3),
              Cell.fixed(lower.low(), 3),
              Cell.fixed(upper.high(), 3),
              Cell.pValue(estimates.value(FitBounds.CROSSING + name, restriction)));
        }
      }
      page.add(table);
      if (difference || groups.size() == 1) {
        String at = "_" + Numbers.exact(quantiles.get(quantiles.size() / 2));
        Function<String, String> bound =
            end ->
                estimates.get(WORST + name, end + at).exists()
                    ? Numbers.fixed(estimates.value(WORST + name, end + at), 3)
                    : "no bound";
        page.finding(
            "With no assumption, quantile "
                + at.substring(1)
                + " of "
                + what
                + (difference ? ", lies from " : " lies from ")
                + bound.apply("lower")
                + " to "
                + bound.apply("upper")
                + ".");
      }
    }
    for (String who : groups) {
      XyChart chart = new XyChart(page.label(outcome), "Share below");
      List<String> drawn =
          restrictions.stream()
              .filter(name -> estimates.has(FitBounds.CURVE + who + ".lower." + name))
              .toList();
      drawn.forEach(
          name ->
              Stream.of(".lower.", ".upper.")
                  .forEach(
                      end ->
                          page.line(
                              chart,
                              end.equals(".lower.")
                                  ? Presentation.capitalised(Presentation.words(name))
                                  : "",
                              drawn.indexOf(name),
                              FitBounds.CURVE + who + end + name)));
      page.add(
          new Figure(
              Caption.of(
                  "distribution-" + groups.indexOf(who),
                  "Bounds on the distribution" + (groups.size() == 1 ? "" : " in group " + who)),
              chart));
    }
  }
}
