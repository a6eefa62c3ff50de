package roy.stages.factor;

import java.util.Map;
import java.util.function.IntFunction;
import roy.data.Table;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Posterior;

/** The counterfactuals at draws of the posterior, with each chain as a task. */
record SimulateReturns(Counterfactual setting, int chains) implements ReplicatedStage {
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
    return Counterfactual.summarise(context, MIXING);
  }
}
