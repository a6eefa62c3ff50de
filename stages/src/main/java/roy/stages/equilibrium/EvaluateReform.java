package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.PolicyEffects;
import roy.econometrics.equilibrium.Reform;
import roy.econometrics.equilibrium.Scenario;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * Step 7 for a policy, in partial or in general equilibrium.
 *
 * @param reform with a start of zero for the year after the cells
 */
record EvaluateReform(EconomySource source, Reform reform, boolean general) implements Stage {
  /** The cohorts after the start whose welfare is given. */
  private static final int LATER_COHORTS = 60;

  @Override
  public Map<String, Table> run(StageContext context) {
    Baseline baseline = SolveEquilibrium.load(source, context);
    int start = reform.start() == 0 ? baseline.technology().level().last() + 1 : reform.start();
    if (start < baseline.spending().first() || start >= baseline.spending().last()) {
      throw new DataException(
          "The policy must start from %d to %d.",
          baseline.spending().first(), baseline.spending().last() - 1);
    }
    PolicyEffects effects =
        new PolicyEffects(
            baseline,
            new Reform(
                start,
                reform.subsidy(),
                reform.progressivity(),
                reform.spending(),
                reform.taxRate(),
                reform.balanced()));
    PolicyEffects.Result result = general ? effects.general() : effects.partial();
    String name = general ? ScenarioRows.GENERAL : ScenarioRows.PARTIAL;
    Estimates rows = new Estimates();
    ScenarioRows.put(
        rows,
        name,
        source.split(),
        result.path(),
        result.steadyState(),
        general ? context::warn : warning -> {});
    if (general) {
      SolveEquilibrium.putResiduals(rows, result.residuals());
    }
    Scenario before = baseline.path();
    Scenario lasting = baseline.steadyState();
    for (int sex = 0; sex < source.split().sexes(); sex++) {
      List<String> who =
          List.of(
              source.split().name(sex, 0), source.split().name(sex, 1), source.split().sex(sex));
      rows.put(
          name + ScenarioRows.STEADY,
          who.stream().map(group -> ScenarioRows.WELFARE + group).toList(),
          result.steadyState().welfare(lasting, sex, lasting.first()));
      for (int cohort = start - source.setting().workingYears() + 1;
          cohort <= Math.min(before.last(), start + LATER_COHORTS);
          cohort++) {
        double[] gains = result.path().welfare(before, sex, cohort);
        for (int k = 0; k < gains.length; k++) {
          rows.put(
              name + "." + ScenarioRows.WELFARE + who.get(k), Integer.toString(cohort), gains[k]);
        }
      }
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
