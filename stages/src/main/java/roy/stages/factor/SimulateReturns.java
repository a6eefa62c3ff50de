package roy.stages.factor;

import java.util.Map;
import java.util.function.IntFunction;
import roy.data.Table;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.JointStage;
import roy.stages.estimates.Posterior;

/**
 * The counterfactuals at draws of the posterior, with each chain as a task.
 *
 * @param shocksAssumed whether neither a panel nor the study says how earnings vary within a period
 */
record SimulateReturns(Counterfactual setting, int chains, boolean shocksAssumed)
    implements ReplicatedStage, JointStage {
  static final String MIXING = "counterfactual_mixing";

  private record Chain(Counterfactual setting) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      FactorDesign design = new FactorDesign(setting.spec(), context);
      Counterfactuals counterfactuals = new Counterfactuals(setting, design, context);
      // Every task starts with the same draw, so that all chains get the same grids.
      counterfactuals.at(
          design.rows().read(new Posterior(context.input(SampleChains.DRAWS)).spaced(1, 1).get(0)));
      return setting.byChain(design, context, counterfactuals::at);
    }
  }

  @Override
  public int replicates() {
    return chains;
  }

  @Override
  public Task task() {
    return new Chain(setting);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    if (shocksAssumed) {
      context.warn(
          "Without a panel of earnings, each period's shock is taken to be a sum of independent yearly ones (Appendix D). Real shocks persist, and results in money can then be several times too large. Give earnings, or state a persistence such as 0.8.");
    }
    return Counterfactual.summarise(context, MIXING);
  }
}
