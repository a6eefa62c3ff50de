package roy.stages.equilibrium;

import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.equilibrium.Baseline;
import roy.econometrics.equilibrium.Reform;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;

/** A policy's steady states in the economy of each replicate. */
record BootstrapReform(BootstrapEconomy.Replicate economy, Reform reform, int replicates)
    implements ReplicatedStage, JointStage {
  private record Replicate(BootstrapEconomy.Replicate economy, Reform reform) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      Map<Integer, Estimates> stored =
          Draws.from(context.input(BootstrapEconomy.DRAWS), warning -> {}).byReplicate();
      Function<Estimates, Baseline> baselines = economy.baselines(context);
      return number ->
          Draws.attempt(
              () -> {
                Estimates rows = stored.get(number);
                if (rows == null) {
                  throw new EstimationException("Its economy could not be estimated.");
                }
                return EvaluateReform.steadyStates(
                    baselines.apply(rows), reform, economy.supply().source().split());
              });
    }
  }

  @Override
  public Task task() {
    return new Replicate(economy, reform);
  }

  @Override
  public boolean isRandom() {
    return false;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    return BootstrapEconomy.withIntervals(
            Draws.from(context.input(REPLICATES), context::warn),
            Estimates.merged(context.numbered(Estimates.TABLE)),
            (group, term) ->
                group.endsWith(ScenarioRows.STEADY) || group.startsWith(ScenarioRows.CHANGE))
        .tables();
  }
}
