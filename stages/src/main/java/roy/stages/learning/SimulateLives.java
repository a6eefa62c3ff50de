package roy.stages.learning;

import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Means;

/**
 * Adds up the blocks of a scenario. The input {@link #REFERENCE} has the estimates that it is set
 * against.
 */
record SimulateLives(Scenario task, String against) implements ReplicatedStage {
  static final String REFERENCE = "reference";
  static final String CHANGE = "change";

  @Override
  public int replicates() {
    return Scenario.BLOCKS;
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
    Estimates estimates = Means.from(context.input(REPLICATES)).estimates(task.name() + ".");
    WagePremium premium = new WagePremium(estimates, task.name());
    if (task.source().spec().hasDegrees()) {
      estimates.putAll(premium.rows());
    }
    if (context.has(REFERENCE)) {
      Estimates reference = Estimates.from(context.input(REFERENCE));
      if (task.source().spec().hasDegrees()) {
        estimates.putAll(premium.withExperienceOf(new WagePremium(reference, against)));
      }
      for (String group : List.of(LifeTally.COMPLETION, ChoiceTally.CHOICES, WagePremium.GROUP)) {
        for (String term : estimates.terms(task.name() + "." + group)) {
          estimates.put(
              CHANGE + "." + group,
              term,
              estimates.value(task.name() + "." + group, term)
                  - reference.value(against + "." + group, term));
        }
      }
    }
    return Map.of(Estimates.TABLE, estimates.toTable());
  }
}
