package roy.stages.learning;

import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Means;

/**
 * Adds up the blocks of a scenario. The input {@link #REFERENCE} has the estimates of the one that
 * it is set against.
 */
record SimulateLives(Scenario task, String against) implements ReplicatedStage {
  static final String REFERENCE = "reference";
  static final String CHANGE = "change";

  /** The paper's comparison, with the input {@link Scenario#BASELINE}. */
  static final String PAPER_CHANGE = "paper_change";

  static final List<String> COMPARED =
      List.of(LifeTally.COMPLETION, ChoiceTally.CHOICES, WagePremium.GROUP);

  @Override
  public int replicates() {
    return task.blocks();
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
    Estimates estimates = task.estimates(Means.from(context.input(REPLICATES)));
    if (context.has(REFERENCE)) {
      Estimates reference = Estimates.from(context.input(REFERENCE));
      if (task.source().spec().hasDegrees()) {
        estimates.putAll(
            new WagePremium(estimates, task.name())
                .withExperienceOf(new WagePremium(reference, against)));
      }
      estimates.putAll(change(CHANGE, estimates, task.name(), reference, against));
    }
    if (context.has(Scenario.BASELINE)) {
      estimates.putAll(
          change(
              PAPER_CHANGE,
              estimates,
              task.name(),
              Estimates.from(context.input(Scenario.BASELINE)),
              Scenario.BASELINE));
    }
    return Map.of(Estimates.TABLE, estimates.toTable());
  }

  static Estimates change(
      String name, Estimates after, String afterName, Estimates before, String beforeName) {
    Estimates change = new Estimates();
    for (String group : COMPARED) {
      for (String term : after.terms(afterName + "." + group)) {
        change.put(
            name + "." + group,
            term,
            after.value(afterName + "." + group, term)
                - before.value(beforeName + "." + group, term));
      }
    }
    return change;
  }
}
