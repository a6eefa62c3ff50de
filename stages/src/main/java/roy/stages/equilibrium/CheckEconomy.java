package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.CellModel;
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
 * Sets the baseline's premium beside that of the cells, puts an empty reform through step 7, and
 * counts the starts of step 2.
 */
record CheckEconomy(EconomySource source, CellTable cells) implements CheckStage {
  /** The premium is a difference of logarithms, whose whole rise over decades may be 0.2. */
  private static final double PREMIUM_MATTERS = 0.02;

  private static final int PLACEBO_YEARS = 30;

  @Override
  public void check(StageContext context, Checks checks) {
    Baseline baseline = SolveEquilibrium.load(source, context);
    premium(context.input(CellTable.CELLS), baseline.path(), checks);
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
    placebo(baseline, ScenarioRows.PARTIAL, nothing::partial, checks);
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

  /** Over the cells that the data has, each side with its own numbers of workers. */
  private void premium(Table table, Scenario path, Checks checks) {
    Map<Integer, double[][]> sums = new TreeMap<>();
    for (int sex = 0; sex < source.split().sexes(); sex++) {
      for (int schooling = 0; schooling < 2; schooling++) {
        for (CellModel.Cell seen : cells.of(table, sex, schooling)) {
          List<CellModel.Cell> both =
              List.of(seen, path.cell(sex, schooling, seen.year(), seen.experience()));
          for (int side = 0; side < 2; side++) {
            CellModel.Cell cell = both.get(side);
            double[] own = sums.computeIfAbsent(seen.year(), year -> new double[2][4])[side];
            own[schooling] += cell.population() * cell.working() * cell.logWage();
            own[2 + schooling] += cell.population() * cell.working();
          }
        }
      }
    }
    IntFunction<double[]> premium =
        side ->
            sums.values().stream()
                .map(year -> year[side])
                .mapToDouble(own -> own[1] / own[3] - own[0] / own[2])
                .toArray();
    double[] data = premium.apply(0);
    double[] model = premium.apply(1);
    // Cells come without sample sizes. Noise that is new each year gives second differences six
    // times its variance.
    double error =
        Vectors.norm(
                Vectors.generate(data.length - 2, t -> data[t] - 2 * data[t + 1] + data[t + 2]))
            / Math.sqrt(6.0 * (data.length - 2));
    int t = 0;
    for (int year : sums.keySet()) {
      checks.add(
          Check.of(
              Check.Kind.FIT,
              "premium_" + year,
              "the college premium in " + year,
              Check.Unit.NUMBER,
              new Gap(data[t], model[t], error, 0),
              PREMIUM_MATTERS));
      t++;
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
