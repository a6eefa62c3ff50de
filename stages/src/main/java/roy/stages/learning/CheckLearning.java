package roy.stages.learning;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import roy.econometrics.linalg.Vectors;
import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.checks.Searches;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Means;
import roy.stages.report.Presentation;

/**
 * Sets a baseline's choices beside the data's, over the years in which each person is seen, counts
 * the starts, and judges the solver's error.
 */
record CheckLearning(Panel.Source source, String scenario, int periods) implements CheckStage {

  @Override
  public void check(StageContext context, Checks checks) {
    Panel panel = source.read(context);
    Estimates baseline = Estimates.merged(context.numbered(Estimates.TABLE));
    double[] majors = DescribePanel.majorShares(panel);
    List<Means> people =
        panel.careers().stream()
            .map(
                career -> {
                  Means own = new Means();
                  new ChoiceTally(panel.spec(), own).add(career, periods, majors);
                  return own;
                })
            .toList();
    BiFunction<String, String, Gap> gap =
        (group, term) -> {
          double[] counts = people.stream().mapToDouble(own -> own.count(group, term)).toArray();
          double[] sums =
              Vectors.generate(
                  counts.length,
                  i -> counts[i] == 0 ? 0 : counts[i] * people.get(i).mean(group, term));
          return Gap.of(
              new Gap.Ratio(sums, counts),
              baseline.value(scenario + "." + group, term),
              Vectors.constant(counts.length, 1));
        };
    List<String> years = baseline.terms(scenario + "." + ChoiceTally.GRADUATED);
    if (!years.isEmpty()) {
      // Each person counts in the last year in which they are seen.
      List<String> last =
          panel.careers().stream()
              .map(career -> years.get(Math.min(years.size(), career.periods().size()) - 1))
              .toList();
      double[] ones = Vectors.constant(last.size(), 1);
      checks.fitOfShare(
          "graduated",
          "the share who have graduated by "
              + (Set.copyOf(last).size() == 1 ? "year " + last.get(0) : "their last year"),
          Gap.of(
              new Gap.Ratio(
                  Vectors.generate(
                      ones.length, i -> people.get(i).mean(ChoiceTally.GRADUATED, last.get(i))),
                  ones),
              Vectors.mean(
                  Vectors.generate(
                      ones.length,
                      i -> baseline.value(scenario + "." + ChoiceTally.GRADUATED, last.get(i))),
                  ones),
              ones));
    }
    baseline
        .terms(scenario + "." + ChoiceTally.CHOICES)
        .forEach(
            choice ->
                checks.fitOfShare(
                    "share_" + choice,
                    "the share of years in " + Presentation.words(choice),
                    gap.apply(ChoiceTally.CHOICES, choice)));
    checks.add(
        Check.starts(
            "starts",
            "",
            Searches.read(Estimates.from(context.input(Searches.TABLE)), Searches.TABLE),
            panel.spec().types() == 1 ? 1 : 2));
    new JudgeSolver().check(context, checks);
  }
}
