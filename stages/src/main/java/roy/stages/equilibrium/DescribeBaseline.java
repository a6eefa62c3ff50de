package roy.stages.equilibrium;

import java.util.Map;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** Step 7 without a policy. */
record DescribeBaseline(EconomySource source) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Baseline baseline = SolveEquilibrium.load(source, context);
    Estimates rows = new Estimates();
    ScenarioRows.put(
        rows,
        ScenarioRows.BASELINE,
        source.split(),
        baseline.path(),
        baseline.steadyState(),
        context::warn);
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
