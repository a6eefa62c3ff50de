package roy.stages.equilibrium;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.PolicyEffects;
import roy.econometrics.equilibrium.Reform;
import roy.econometrics.equilibrium.Scenario;
import roy.econometrics.linalg.Vectors;
import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.checks.Searches;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/**
 * Sets the baseline beside the cells, judges home production, puts an empty reform through step 7,
 * and counts the starts of step 2.
 */
record CheckEconomy(EconomySource source) implements CheckStage {
  /** The premium is a difference of logarithms, whose whole rise over decades may be 0.2. */
  private static final double PREMIUM_MATTERS = 0.02;

  private static final int PLACEBO_YEARS = 30;

  /** A year at home may yield up to so many times the net earnings of a year at work. */
  private static final double MOST_AT_HOME = 10;

  @Override
  public void check(StageContext context, Checks checks) {
    Baseline baseline = SolveEquilibrium.load(source, context);
    Estimates rows = EconomySource.earlier(context);
    byYear(
        rows, "premium", "the college premium", Check.Unit.NUMBER, data -> PREMIUM_MATTERS, checks);
    byYear(
        rows,
        "log_wage",
        "the mean log wage",
        Check.Unit.NUMBER,
        data -> Check.LOG_WAGE_MATTERS,
        checks);
    byYear(
        rows,
        "working",
        "the share who work",
        Check.Unit.SHARE,
        data -> Check.SHARE_MATTERS,
        checks);
    byYear(
        rows,
        "hours",
        "the mean of workers' hours",
        Check.Unit.NUMBER,
        data -> Check.MONEY_MATTERS * data,
        checks);
    for (String group : rows.terms(DescribeBaseline.HOME_SHARE)) {
      double away = rows.value(DescribeBaseline.YEARS_AT_HOME, group);
      double most = MOST_AT_HOME * away / (MOST_AT_HOME * away + 1 - away);
      double share = rows.value(DescribeBaseline.HOME_SHARE, group);
      checks.add(
          Check.atMost(
              "home_share_" + group,
              "home production's share in the income of "
                  + Presentation.words(group)
                  + ", which a larger price_response lowers,",
              share,
              most));
    }
    PolicyEffects nothing =
        new PolicyEffects(
            baseline,
            new Reform(
                Math.min(baseline.technology().level().last() + 1, baseline.spending().last() - 1),
                0,
                0,
                0,
                source.setting().taxRate(),
                true));
    placebo(baseline, ScenarioRows.PARTIAL, nothing::unfunded, checks);
    placebo(baseline, ScenarioRows.GENERAL, nothing::general, checks);
    Estimates searches = Estimates.from(context.input(Searches.TABLE));
    for (String group : searches.groups()) {
      String name = group.substring(FitWages.SEARCH.length());
      checks.add(
          Check.starts(
              "starts_" + name,
              " for " + Presentation.words(name),
              Searches.read(searches, group),
              2));
    }
  }

  /**
   * Noise that is new each year gives second differences six times its variance, which needs no
   * sample sizes.
   */
  private static void byYear(
      Estimates rows,
      String measure,
      String label,
      Check.Unit unit,
      DoubleUnaryOperator matters,
      Checks checks) {
    List<String> years =
        rows.terms(DescribeBaseline.CELLS + measure).stream()
            .filter(year -> rows.get(DescribeBaseline.CELLS + measure, year).exists())
            .toList();
    double[] data =
        years.stream()
            .mapToDouble(year -> rows.value(DescribeBaseline.CELLS + measure, year))
            .toArray();
    int bends = Math.max(0, data.length - 2);
    double error =
        Vectors.norm(Vectors.generate(bends, t -> data[t] - 2 * data[t + 1] + data[t + 2]))
            / Math.sqrt(6.0 * bends);
    for (int t = 0; t < data.length; t++) {
      checks.add(
          Check.of(
              Check.Kind.FIT,
              measure + "_" + years.get(t),
              label + " in " + years.get(t),
              unit,
              new Gap(
                  data[t], rows.value(DescribeBaseline.FITTED + measure, years.get(t)), error, 0),
              matters.applyAsDouble(data[t])));
    }
  }

  /** The largest change, in the steady state or in the first years of the path. */
  private static void placebo(
      Baseline baseline, String kind, Supplier<PolicyEffects.Result> reform, Checks checks) {
    double change;
    try {
      PolicyEffects.Result after = reform.get();
      Scenario path = baseline.path();
      int late = after.steadyState().first();
      change =
          DoubleStream.concat(
                  DoubleStream.of(
                      after.steadyState().enrolment(late) - baseline.steadyState().enrolment(late)),
                  IntStream.rangeClosed(after.path().first(), baseline.spending().last())
                      .limit(PLACEBO_YEARS)
                      .mapToDouble(year -> after.path().enrolment(year) - path.enrolment(year)))
              .reduce(0, (a, b) -> Math.abs(a) >= Math.abs(b) ? a : b);
    } catch (EstimationException e) {
      // An economy that cannot be solved again without any change fails the check.
      change = Double.NaN;
    }
    checks.placeboOfShare(
        "enrolment_" + kind,
        "the largest effect on enrolment of an empty reform in " + kind + " equilibrium",
        change);
  }
}
