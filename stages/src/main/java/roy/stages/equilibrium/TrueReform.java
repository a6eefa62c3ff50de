package roy.stages.equilibrium;

import java.util.Map;
import roy.data.Table;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.Reform;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** A policy's steady states in the economy that a source was drawn from. */
record TrueReform(SimulateEconomy source, Reform reform) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Baseline baseline =
        SolveEquilibrium.load(
            source.economy(context.input(SimulateEconomy.POPULATION)),
            Estimates.from(context.input(SolveEquilibrium.PATH)));
    Estimates truth = new Estimates();
    EvaluateReform.steadyStates(baseline, reform, source.split())
        .forEach(
            (group, term, estimate) -> {
              // A progressive tax is set at the reference earnings, which differ between the two
              // economies.
              if (group.startsWith(ScenarioRows.CHANGE)
                  && !(reform.progressivity() > 0
                      && (term.equals("tax_rate") || group.endsWith(ScenarioRows.UNFUNDED)))) {
                truth.put(group, term, estimate);
              }
            });
    return Map.of(Estimates.TABLE, truth.toTable());
  }
}
