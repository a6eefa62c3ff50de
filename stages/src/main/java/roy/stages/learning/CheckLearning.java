package roy.stages.learning;

import java.util.List;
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
 * Sets the baseline's choices beside the data's, over the years in which each person is seen, and
 * counts the starts.
 */
record CheckLearning(Panel.Source source, int periods) implements CheckStage {
  @Override
  public void check(StageContext context, Checks checks) {
    Panel panel = source.read(context);
    Estimates baseline = Estimates.from(context.input(Scenario.BASELINE));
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
              baseline.value(Scenario.BASELINE + "." + group, term),
              Vectors.constant(counts.length, 1));
        };
    List<String> years = baseline.terms(Scenario.BASELINE + "." + ChoiceTally.GRADUATED);
    if (!years.isEmpty()) {
      String last = years.get(years.size() - 1);
      checks.fitOfShare(
          "graduated",
          "the share who have graduated by year " + last,
          gap.apply(ChoiceTally.GRADUATED, last));
    }
    baseline
        .terms(Scenario.BASELINE + "." + ChoiceTally.CHOICES)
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
  }
}
