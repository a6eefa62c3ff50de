package roy.stages.audit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import roy.econometrics.distribution.Tails;
import roy.reports.BarChart;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** The tables and figures of one model or policy in an audit. */
record AuditExhibits(Verdict verdict) {
  private static final int FEWEST_POINTS = 5;

  /** The headlines, and the curves. */
  List<Exhibit> main() {
    List<Exhibit> exhibits = new ArrayList<>();
    if (!verdict.headlines().isEmpty()) {
      exhibits.add(
          table(
              Caption.of("headlines", "The headline quantities")
                  .note(
                      "The spread is the standard deviation of the estimate less its truth. The mean standard error is in parentheses, and should be near it.",
                      verdict.subject().fitted()
                          ? "Under the truth is its standard error in the real data."
                          : ""),
              verdict.headlines()));
    }
    if (verdict.headlines().stream()
        .anyMatch(q -> Double.isFinite(q.sums().bias() / q.sums().spread()))) {
      exhibits.add(bias());
    }
    Map<String, List<Quantity>> curves = new LinkedHashMap<>();
    verdict.quantities().stream()
        .filter(q -> q.term().startsWith("mte_") && Estimates.isCurvePoint(q.term()))
        .forEach(q -> curves.computeIfAbsent(q.group(), group -> new ArrayList<>()).add(q));
    curves.values().stream()
        .filter(points -> points.size() >= FEWEST_POINTS)
        .map(AuditExhibits::curve)
        .forEach(exhibits::add);
    return exhibits;
  }

  /** Every other quantity but the points of curves, and the tests. */
  List<Exhibit> rest() {
    List<Exhibit> exhibits = new ArrayList<>();
    List<Quantity> others =
        verdict.quantities().stream()
            .filter(q -> !q.isHeadline() && !Estimates.isCurvePoint(q.term()))
            .toList();
    if (!others.isEmpty()) {
      exhibits.add(
          table(
              Caption.of("others", "The other quantities")
                  .note("audit.csv has these, and each point of a curve."),
              others));
    }
    Map<Tally.Key, Tally.Sums> tests = verdict.tests();
    if (!tests.isEmpty()) {
      TableExhibit table =
          new TableExhibit(
              Caption.of("tests", "How often tests reject at 5%, and checks fail")
                  .note(
                      "That is a test's size where its null is true in the samples, and else its power. A uniform band rejects when it misses the true curve between 0.05 and 0.95."),
              List.of("Share", "Samples"));
      tests.entrySet().stream()
          .sorted(Comparator.comparing(test -> test.getKey().group()))
          .forEach(
              test ->
                  table
                      .panel(test.getKey().group())
                      .row(
                          test.getKey().term(),
                          Cell.percent(test.getValue().mean()),
                          Cell.count(test.getValue().count())));
      exhibits.add(table);
    }
    return exhibits;
  }

  private TableExhibit table(Caption caption, List<Quantity> quantities) {
    TableExhibit table =
        new TableExhibit(caption, List.of("Truth", "Mean", "Bias", "Spread", "Coverage", ""));
    for (Quantity q : quantities) {
      Tally.Sums sums = q.sums();
      table
          .panel(q.isHeadline() ? "" : q.group())
          .row(
              q.isHeadline() ? q.label() : q.term(),
              Cell.estimate(
                  sums.truth(),
                  q.isHeadline()
                      ? verdict.real().estimates().get(q.group(), q.term()).error()
                      : Double.NaN),
              Cell.number(sums.mean()),
              Cell.number(sums.bias()),
              Cell.estimate(sums.spread(), sums.meanError()),
              Cell.percent(sums.coverage()),
              Cell.text(q.verdict()));
    }
    return table;
  }

  private Figure bias() {
    BarChart chart = new BarChart("Bias, as a multiple of the spread");
    for (Quantity q : verdict.headlines()) {
      double bias = q.sums().bias() / q.sums().spread();
      double margin =
          q.sums().count() < 2
              ? Double.NaN
              : Tails.critical(q.level(), q.sums().count() - 1) / Math.sqrt(q.sums().count());
      chart.bar(q.label(), "Bias", bias, bias - margin, bias + margin);
    }
    return new Figure(
        Caption.of("bias", "The bias of the headline quantities")
            .note(
                "Each line is the audit's own noise: a bias is named when its line does not reach zero."),
        chart);
  }

  private static Figure curve(List<Quantity> points) {
    Function<ToDoubleFunction<Tally.Sums>, double[]> of =
        part -> points.stream().map(Quantity::sums).mapToDouble(part).toArray();
    double[] u = points.stream().mapToDouble(q -> Estimates.pointOf(q.term())).toArray();
    String group = points.get(0).group();
    return new Figure(
        Caption.of("curve-" + group, "The marginal treatment effect: " + Presentation.words(group)),
        new XyChart("Resistance to treatment, u", "Effect")
            .across(0, 1)
            .line("Mean estimate", 0, u, of.apply(Tally.Sums::mean))
            .band(
                "One spread either way",
                0,
                u,
                of.apply(s -> s.mean() - s.spread()),
                of.apply(s -> s.mean() + s.spread()))
            .dashed("Truth", 1, u, of.apply(Tally.Sums::truth)));
  }
}
