package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.PolicyEffects;
import roy.econometrics.equilibrium.Reform;
import roy.econometrics.equilibrium.Scenario;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * Step 7 for a policy, in one scenario. Partial equilibrium takes its taxes from the estimates of
 * general equilibrium.
 *
 * @param reform with a start of zero for the year after the cells
 */
record EvaluateReform(EconomySource source, Reform reform, String scenario) implements Stage {
  /** The cohorts after the start whose welfare is given. */
  private static final int LATER_COHORTS = 60;

  /**
   * In the order of a table's columns. Without a tax that moves to pay for something, the first is
   * the second.
   */
  static List<String> scenarios(Reform reform) {
    boolean paid = reform.balanced() && (reform.subsidy() != 0 || reform.progressivity() != 0);
    return Stream.of(ScenarioRows.UNFUNDED, ScenarioRows.PARTIAL, ScenarioRows.GENERAL)
        .skip(paid ? 0 : 1)
        .toList();
  }

  private static Reform dated(Reform reform, Baseline baseline) {
    int start = reform.start() == 0 ? baseline.technology().level().last() + 1 : reform.start();
    return new Reform(
        start,
        reform.subsidy(),
        reform.progressivity(),
        reform.spending(),
        reform.taxRate(),
        reform.balanced());
  }

  /** Those of all scenarios, without their paths. */
  static Estimates steadyStates(Baseline baseline, Reform reform, Split split) {
    PolicyEffects effects = new PolicyEffects(baseline, dated(reform, baseline));
    Scenario before = baseline.steadyState();
    Scenario general = effects.steadyState();
    Series kept = general.prices().logKept();
    Estimates rows = new Estimates();
    for (String name : scenarios(reform)) {
      rows.putAll(
          ScenarioRows.steadyAgainst(
              before,
              name,
              split,
              name.equals(ScenarioRows.GENERAL)
                  ? general
                  : (name.equals(ScenarioRows.PARTIAL)
                          ? effects.partial(kept, kept.at(0))
                          : effects.unfunded())
                      .steadyState()));
    }
    return rows;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Baseline baseline = SolveEquilibrium.load(source, context);
    int start = dated(reform, baseline).start();
    if (start < baseline.spending().first() || start >= baseline.spending().last()) {
      throw new DataException(
          "The policy must start from %d to %d.",
          baseline.spending().first(), baseline.spending().last() - 1);
    }
    PolicyEffects effects = new PolicyEffects(baseline, dated(reform, baseline));
    boolean general = scenario.equals(ScenarioRows.GENERAL);
    PolicyEffects.Result result =
        general
            ? effects.general()
            : scenario.equals(ScenarioRows.PARTIAL)
                ? partial(effects, Estimates.from(context.input(ScenarioRows.GENERAL)))
                : effects.unfunded();
    Estimates rows =
        ScenarioRows.steadyAgainst(
            baseline.steadyState(), scenario, source.split(), result.steadyState());
    ScenarioRows.put(
        rows,
        scenario,
        source.split(),
        result.path(),
        result.steadyState(),
        general ? context::warn : warning -> {});
    if (general) {
      SolveEquilibrium.putResiduals(rows, result.residuals());
    }
    Scenario before = baseline.path();
    for (int sex = 0; sex < source.split().sexes(); sex++) {
      List<String> who = ScenarioRows.welfareGroups(source.split(), sex);
      for (int cohort = start - source.setting().workingYears() + 1;
          cohort <= Math.min(before.last(), start + LATER_COHORTS);
          cohort++) {
        double[] gains = result.path().welfare(before, sex, cohort);
        for (int k = 0; k < gains.length; k++) {
          rows.put(scenario + "." + who.get(k), Integer.toString(cohort), gains[k]);
        }
      }
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }

  private static PolicyEffects.Result partial(PolicyEffects effects, Estimates general) {
    Series rates = Paths.get(general, ScenarioRows.GENERAL + ".tax_rate");
    return effects.partial(
        new Series(rates.first(), Vectors.map(rates.values(), rate -> Elementary.log(1 - rate))),
        Elementary.log(1 - general.value(ScenarioRows.GENERAL + ScenarioRows.STEADY, "tax_rate")));
  }
}
