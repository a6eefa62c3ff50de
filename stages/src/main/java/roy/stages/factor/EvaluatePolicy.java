package roy.stages.factor;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.PolicyResponse;
import roy.econometrics.factor.Population;
import roy.econometrics.factor.PotentialOutcomes;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.stages.clean.ChangeColumns;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;

/**
 * A policy at draws of the posterior (section 8).
 *
 * @param sizes that of the policy itself, and then those of its sweep
 */
record EvaluatePolicy(Counterfactual setting, List<Double> sizes, int chains)
    implements ReplicatedStage, JointStage {
  static final String POLICY = "policy";
  static final String TAKERS = "takers_by_decile";
  static final String SWEEP = "sweep.enrolment_change";

  private record Chain(Counterfactual setting, List<Double> sizes) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      FactorDesign design = new FactorDesign(setting.spec(), context);
      return setting.byChain(design, context, effects(setting, sizes, design, context));
    }
  }

  static Function<FactorParameters, Estimates> effects(
      Counterfactual setting, List<Double> sizes, FactorDesign design, StageContext context) {
    Population population = setting.population(design, context);
    List<Columns> variants =
        context.numbered(ChangeColumns.CHANGED).stream()
            .map(changed -> design.covariates.evaluate(ChangeColumns.apply(changed, design.sample)))
            .toList();
    return parameters -> {
      PotentialOutcomes people = population.at(parameters);
      PolicyResponse response = new PolicyResponse(people, variants.get(0));
      Estimates rows = new Estimates();
      double total = Vectors.sum(people.everyone());
      rows.put(POLICY, "enrolment_before", 1 - Vectors.sum(people.choosing(0)) / total)
          .put(POLICY, "enrolment_after", 1 - Vectors.sum(response.choosing(0)) / total)
          .put(POLICY, "enrolment_change", enrolmentChange(people, response));
      double rise = response.rise();
      for (Variable outcome : setting.spec().outcomes()) {
        int place = setting.spec().place(outcome.name());
        rows.put(
            "prte_by_outcome",
            outcome.name(),
            response.change(level -> people.outcome(level, place)) / rise);
      }
      if (setting.hasTotal()) {
        rows.put(POLICY, "prte_utility", response.change(people::total) / rise);
        IntFunction<double[]> held = population.hasEarnings() ? people::earnings : people::total;
        if (population.hasEarnings()) {
          rows.put(POLICY, "prte_earnings", response.change(held) / rise);
        }
        double[] gini = response.gini(held);
        rows.put(POLICY, "gini_before", gini[0])
            .put(POLICY, "gini_after", gini[1])
            .put(POLICY, "gini_change", gini[1] - gini[0]);
        rows.put(TAKERS, response.takersByDecile(held.apply(0)));
      }
      for (int j = 1; j < sizes.size(); j++) {
        rows.put(
            SWEEP,
            Numbers.exact(sizes.get(j)),
            enrolmentChange(people, new PolicyResponse(people, variants.get(j))));
      }
      return rows;
    };
  }

  private static double enrolmentChange(PotentialOutcomes people, PolicyResponse response) {
    return Vectors.sum(Vectors.plus(people.choosing(0), -1, response.choosing(0)))
        / Vectors.sum(people.everyone());
  }

  @Override
  public int replicates() {
    return chains;
  }

  @Override
  public Task task() {
    return new Chain(setting, sizes);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    FactorDesign design = new FactorDesign(setting.spec(), context);
    Columns changed =
        design.covariates.evaluate(
            ChangeColumns.apply(context.numbered(ChangeColumns.CHANGED).get(0), design.sample));
    for (int j = 0; j < changed.width(); j++) {
      double low = Vectors.min(design.data.covariates().get(j));
      double high = Vectors.max(design.data.covariates().get(j));
      double outside =
          (double) Vectors.where(changed.get(j), v -> v < low || v > high).length / changed.rows();
      if (outside > 0.1) {
        context.warn(
            "Extrapolation: the policy takes "
                + design.covariates.names.get(j)
                + " outside its range in the sample for "
                + Numbers.percent(outside)
                + " of people.");
      }
    }
    return Counterfactual.summarise(context, SimulateReturns.MIXING);
  }
}
