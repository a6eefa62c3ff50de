package roy.stages.factor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.factor.GibbsSampler;
import roy.stages.clean.ChangeColumns;
import roy.stages.clean.PolicyChange;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** The stages of a factor model, and of the policies on it. */
final class FactorPlan implements Method.Model {
  private final Counterfactual setting;
  private final FactorSpec spec;
  private final GibbsSampler.Schedule schedule;
  private final int chains;

  /** The tables of the earnings stage, if there is one. */
  private final Map<String, Input> earnings;

  /** What every stage reads to build its {@link FactorDesign}. */
  private final Map<String, Input> data = new TreeMap<>();

  /** What the counterfactuals read besides, apart from the draws. */
  private final Map<String, Input> population = new TreeMap<>();

  private final Map<String, Input> draws = new TreeMap<>();

  FactorPlan(
      Counterfactual setting,
      GibbsSampler.Schedule schedule,
      int chains,
      Map<String, Input> earnings) {
    this.setting = setting;
    this.spec = setting.spec();
    this.schedule = schedule;
    this.chains = chains;
    this.earnings = earnings;
  }

  FactorPlan plan(Planner planner, boolean compare) {
    readData(planner.sample());
    Step start = planner.estimate("start", Phase.FIRST_STAGE, new FindStart(spec), data);
    Step posterior =
        planner.estimate(
            "posterior",
            Phase.STRUCTURAL,
            new SampleChains(spec, schedule, chains),
            join(data, Map.of(FindStart.START, start.table(FindStart.START))));
    draws.put(SampleChains.DRAWS, posterior.table(SampleChains.DRAWS));
    Step fit = planner.estimate("fit", Phase.STRUCTURAL, new AssessFit(spec), join(data, draws));
    List<Rival> rivals = compare ? Rival.of(spec) : List.of();
    List<Rival> identified =
        rivals.stream().filter(rival -> rival.spec().identificationFailure().isEmpty()).toList();
    if (!identified.isEmpty()) {
      planner.estimate(
          "rivals",
          Phase.STRUCTURAL,
          new CompareModels(identified, schedule),
          join(data, Map.of(Estimates.TABLE, fit.table(Estimates.TABLE))));
    }
    List<Step> withCurves = new ArrayList<>(List.of(posterior, fit));
    if (!spec.outcomes().isEmpty()) {
      Step returns =
          planner.estimate(
              "returns",
              Phase.COUNTERFACTUAL,
              new SimulateReturns(setting, chains),
              join(population, draws));
      withCurves.add(returns);
      planChecks(planner, List.of(posterior, returns));
      for (Comparison pair : Comparison.among(spec.schooling().orElseThrow().levels().size())) {
        String step =
            pair.levels() == 2 ? "" : " (level " + pair.lower() + " to " + pair.upper() + ")";
        String group = pair.name(ReturnRows.UTILITY);
        planner
            .audit()
            .headline(group, "gain_upper", "Gain of those who go on" + step)
            .headline(group, "gain_lower", "Gain of those who stop short" + step)
            .headline(group, "share_who_gain", "Share who gain" + step)
            .headline(group, "correlation", "Correlation of the two outcomes" + step);
      }
    } else if (spec.schooling().isPresent()) {
      planChecks(planner, List.of(posterior));
    }
    planTruth(planner, List.of(), population);
    Map<String, Input> shown =
        new TreeMap<>(
            Map.of(
                SampleChains.TRACES,
                posterior.table(SampleChains.TRACES),
                Posterior.MIXING,
                posterior.table(Posterior.MIXING)));
    withCurves.forEach(
        step ->
            shown.put(
                Curves.TABLE + "." + (withCurves.indexOf(step) + 1), step.table(Curves.TABLE)));
    Optional.ofNullable(earnings.get(ImputeEarnings.PROFILES))
        .ifPresent(input -> shown.put(ImputeEarnings.PROFILES, input));
    FactorView view = new FactorView(setting, schedule, chains);
    planner.present(
        "Distribution of returns: " + planner.name(),
        subject -> new FactorExhibits(subject, view, rivals),
        shown);
    return this;
  }

  private void planChecks(Planner planner, List<Step> chains) {
    Map<String, Input> inputs = join(population, draws);
    chains.forEach(
        step ->
            inputs.put(
                Posterior.MIXING + "." + (chains.indexOf(step) + 1), step.table(Posterior.MIXING)));
    Optional.ofNullable(earnings.get(ImputeEarnings.VALUES))
        .ifPresent(
            values ->
                inputs.put(ImputeEarnings.MONEY, Input.of(values.stage(), ImputeEarnings.MONEY)));
    inputs.put(
        ChangeColumns.outputs(1).get(0), planner.sample().data().only(spec.requiredColumns()));
    planner.check("checks", new CheckFactor(setting), inputs);
  }

  private void readData(Sample sample) {
    Stream<String> observed =
        spec.variables().stream()
            .filter(
                variable ->
                    earnings.isEmpty() || !setting.valuation().ages().containsKey(variable.name()))
            .flatMap(variable -> variable.formula().outcome().columns().stream());
    data.put(
        Sample.DATA,
        sample.data().only(Stream.concat(spec.requiredColumns().stream(), observed).toList()));
    Optional.ofNullable(earnings.get(ImputeEarnings.VALUES))
        .ifPresent(input -> data.put(ImputeEarnings.VALUES, input));
    population.putAll(join(data, earnings));
    if (!setting.extraColumns().isEmpty()) {
      population.put(Counterfactual.EXTRA, sample.data().only(setting.extraColumns()));
    }
  }

  private void planTruth(Planner planner, List<Double> sizes, Map<String, Input> inputs) {
    planner
        .sample()
        .simulatedBy(SimulateFactor.class)
        .ifPresent(
            source ->
                planner.truth(
                    planner
                        .add(
                            "truth",
                            Phase.COUNTERFACTUAL,
                            new FactorTruth(setting, sizes),
                            join(
                                inputs,
                                Map.of(SimulateFactor.TRUTH, source.table(SimulateFactor.TRUTH))))
                        .table(Estimates.TABLE)));
  }

  private static Map<String, Input> join(Map<String, Input> some, Map<String, Input> more) {
    Map<String, Input> all = new TreeMap<>(some);
    all.putAll(more);
    return all;
  }

  @Override
  public void planPolicy(Options policy, Planner planner) {
    if (spec.schooling().isEmpty()) {
      policy.error("model", "names a model without a choice.");
      policy.abandon();
      return;
    }
    Set<String> ofOutcomes =
        spec.outcomes().stream()
            .flatMap(v -> v.formula().regressorColumns().stream())
            .map(Table::fold)
            .collect(Collectors.toSet());
    List<String> instruments =
        spec.schooling().get().formulas().stream()
            .flatMap(f -> f.regressorColumns().stream())
            .filter(c -> !ofOutcomes.contains(Table.fold(c)))
            .distinct()
            .toList();
    PolicyChange.readInstruments(policy, instruments)
        .ifPresent(
            change -> {
              Map<String, Input> inputs = join(population, change.plan(planner));
              planner.estimate(
                  "effects",
                  Phase.COUNTERFACTUAL,
                  new EvaluatePolicy(setting, change.sizes(), chains),
                  join(inputs, draws));
              planTruth(planner, change.sizes(), inputs);
              planner
                  .audit()
                  .headline(EvaluatePolicy.POLICY, "enrolment_change", "Change in enrolment");
              FactorView view = new FactorView(setting, schedule, chains);
              planner.present(
                  "Policy: " + planner.name(),
                  subject -> new PolicyExhibits(subject, view, change.description()),
                  Map.of());
            });
  }
}
