package roy.stages.learning;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Tails;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;

/**
 * Solves and simulates a scenario at each replicate's parameters. Each replicate has random numbers
 * and solution points of its own, which it shares with the scenario that it is set against. So an
 * interval holds the noise of both, as well as that of the estimates.
 */
record BootstrapScenario(Scenario scenario, String against, int replicates)
    implements ReplicatedStage, JointStage {
  /** The table with the rows of every replicate, here and in {@link BootstrapLearning}. */
  static final String DRAWS = "draws";

  record Replicate(Scenario scenario) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      Panel panel = scenario.source().read(context);
      Map<Integer, Estimates> stored =
          Draws.from(context.input(DRAWS), warning -> {}).byReplicate();
      return number ->
          Draws.attempt(
              () -> {
                Estimates rows = stored.get(number);
                if (rows == null) {
                  throw new EstimationException("Its parameters could not be estimated.");
                }
                long seed = ShareSeed.of(context) + number;
                Estimates all =
                    scenario.estimates(
                        scenario.simulate(
                            panel,
                            ParameterRows.load(panel, BootstrapLearning.stored(rows)),
                            IntStream.range(0, panel.careers().size()),
                            seed,
                            seed,
                            false));
                Estimates kept = new Estimates();
                SimulateLives.COMPARED.stream()
                    .map(group -> scenario.name() + "." + group)
                    .filter(all::has)
                    .forEach(group -> kept.put(group, all.terms(group), all.values(group)));
                return kept;
              });
    }
  }

  @Override
  public Task task() {
    return new Replicate(scenario);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  /** Its seed is an input. */
  @Override
  public boolean isRandom() {
    return false;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Map<Integer, Estimates> own =
        new TreeMap<>(
            Draws.from(
                    context.input(REPLICATES),
                    warning ->
                        Optional.of(warning)
                            .filter(text -> text.startsWith(Draws.FAILED))
                            .ifPresent(context::warn))
                .byReplicate());
    if (context.has(SimulateLives.REFERENCE)) {
      Map<Integer, Estimates> reference =
          Draws.from(context.input(SimulateLives.REFERENCE), warning -> {}).byReplicate();
      own.keySet().retainAll(reference.keySet());
      own.forEach(
          (number, rows) ->
              rows.putAll(
                  SimulateLives.change(
                      SimulateLives.CHANGE,
                      rows,
                      scenario.name(),
                      Objects.requireNonNull(reference.get(number)),
                      against)));
    }
    // Replicates are dear, and a spread from few of them needs Student's wider interval.
    double critical = Tails.critical95(Math.max(1, own.size() - 1));
    Estimates estimates = new Estimates();
    Draws.of(own)
        .applyTo(Estimates.from(context.input(Estimates.TABLE)))
        .forEach(
            (group, term, estimate) ->
                estimates.put(
                    group, term, Estimate.of(estimate.value(), estimate.error(), critical)));
    return Draws.of(own).relate(estimates).tablesWith(Map.of(DRAWS, context.input(REPLICATES)));
  }
}
