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
import roy.stages.audit.FittedTruth;
import roy.stages.clean.ChangeColumns;
import roy.stages.clean.PolicyChange;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Posterior;
import roy.stages.method.AuditOffer;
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

  private final Optional<Step> earnings;

  /** What every stage reads to build its {@link FactorDesign}. */
  private final Map<String, Input> data = new TreeMap<>();

  /** What the counterfactuals read besides, apart from the draws. */
  private final Map<String, Input> population = new TreeMap<>();

  private final Map<String, Input> draws = new TreeMap<>();
  private final Map<String, Input> centre = new TreeMap<>();

  FactorPlan(
      Counterfactual setting, GibbsSampler.Schedule schedule, int chains, Optional<Step> earnings) {
    this.setting = setting;
    this.spec = setting.spec();
    this.schedule = schedule;
    this.chains = chains;
    this.earnings = earnings;
  }

  FactorPlan plan(Planner planner, boolean compare, boolean shocksAssumed) {
    Input people = readData(planner);
    Step start = planner.estimate("start", Phase.FIRST_STAGE, new FindStart(spec), data);
    Step posterior =
        planner.estimate(
            "posterior",
            Phase.STRUCTURAL,
            new SampleChains(spec, schedule, chains),
            join(data, Map.of(FindStart.START, start.table(FindStart.START))));
    draws.put(SampleChains.DRAWS, posterior.table(SampleChains.DRAWS));
    centre.put(FittedTruth.FITTED, posterior.table(SampleChains.CENTRE));
    planner.offerRows(
        "scores",
        Phase.STRUCTURAL,
        new ScoreFactors(spec),
        join(
            join(data, draws),
            Map.of(
                ScoreFactors.WHOLE,
                planner.sample().data(),
                Sample.LABELS,
                planner.sample().labels())));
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
    List<Step> audited = new ArrayList<>(withCurves);
    if (!spec.outcomes().isEmpty()) {
      Step returns =
          planner.estimate(
              "returns",
              Phase.COUNTERFACTUAL,
              new SimulateReturns(setting, chains, shocksAssumed),
              join(population, draws));
      withCurves.add(returns);
      audited.addAll(
          List.of(returns, planChecks(planner, people, fit, List.of(posterior, returns))));
      earnings.ifPresent(
          step ->
              planner.check(
                  "earnings-checks",
                  new CheckEarnings(setting),
                  join(
                      join(population, draws),
                      Map.of(ImputeEarnings.MONEY, step.table(ImputeEarnings.MONEY)))));
    } else if (spec.schooling().isPresent()) {
      audited.add(planChecks(planner, people, fit, List.of(posterior)));
    }
    headlines(planner.audit());
    planner
        .audit()
        .drawInto(
            people,
            "the centre of its posterior",
            new DrawFactor(spec),
            Map.of(SampleChains.CENTRE, posterior.table(SampleChains.CENTRE)));
    planTruth(planner, List.of(), population, audited);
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
    earnings.ifPresent(
        step -> shown.put(ImputeEarnings.PROFILES, step.table(ImputeEarnings.PROFILES)));
    FactorView view = new FactorView(setting, schedule, chains);
    planner.present(
        "Distribution of returns: " + planner.name(),
        subject -> new FactorExhibits(subject, view, rivals),
        shown);
    return this;
  }

  private void headlines(AuditOffer audit) {
    if (spec.outcomes().isEmpty()) {
      spec.factorNames()
          .forEach(
              name -> audit.headline(ParameterRows.FACTOR_VARIANCES, name, "Variance of " + name));
      return;
    }
    for (Comparison pair : setting.pairs()) {
      String step =
          pair.levels() == 2 ? "" : " (level " + pair.lower() + " to " + pair.upper() + ")";
      String group = pair.name(ReturnRows.UTILITY);
      audit
          .headline(group, "gain_upper", "Gain of those who go on" + step)
          .headline(group, "gain_lower", "Gain of those who stop short" + step)
          .headline(group, "share_who_gain", "Share who gain" + step)
          .headline(group, "correlation", "Correlation of the two outcomes" + step);
    }
  }

  private Step planChecks(Planner planner, Input people, Step fit, List<Step> chains) {
    Map<String, Input> inputs = join(population, draws);
    chains.forEach(
        step ->
            inputs.put(
                Posterior.MIXING + "." + (chains.indexOf(step) + 1), step.table(Posterior.MIXING)));
    inputs.put(ChangeColumns.outputs(1).get(0), people.only(spec.requiredColumns()));
    inputs.put(Estimates.TABLE, fit.table(Estimates.TABLE));
    return planner.check("checks", new CheckFactor(setting), inputs);
  }

  /** Gives the table of the people, which has their present values if a panel gives those. */
  private Input readData(Planner planner) {
    List<String> columns =
        Stream.of(
                spec.requiredColumns().stream(),
                spec.survey().columns().stream(),
                spec.variables().stream()
                    .flatMap(variable -> variable.formula().outcome().columns().stream()))
            .flatMap(some -> some)
            .toList();
    Input own = planner.sample().data();
    Input people =
        earnings
            .map(
                step ->
                    planner
                        .add(
                            "people",
                            Phase.FIRST_STAGE,
                            new AddPresentValues(),
                            Map.of(
                                Sample.DATA,
                                own.only(columns),
                                ImputeEarnings.VALUES,
                                step.table(ImputeEarnings.VALUES)))
                        .table(Sample.DATA))
            .orElse(own);
    data.put(Sample.DATA, people.only(columns));
    population.putAll(data);
    earnings.ifPresent(
        step ->
            population.putAll(
                Map.of(
                    ImputeEarnings.PROFILES,
                    step.table(ImputeEarnings.PROFILES),
                    ImputeEarnings.PROCESSES,
                    step.table(Estimates.TABLE))));
    if (!setting.extraColumns().isEmpty()) {
      population.put(Counterfactual.EXTRA, own.only(setting.extraColumns()));
    }
    return people;
  }

  /** The truth of a simulated source, and that of the samples which an audit draws from the fit. */
  private void planTruth(
      Planner planner, List<Double> sizes, Map<String, Input> inputs, List<Step> audited) {
    planner
        .audit()
        .judge(AuditOffer.ONLY_FIT, audited, new FactorTruth(setting, sizes), join(inputs, centre));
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
                                Map.of(FittedTruth.FITTED, source.table(SimulateFactor.TRUTH))))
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
        Stream.concat(
                spec.outcomes().stream().map(Variable::formula), spec.means().values().stream())
            .flatMap(formula -> formula.regressorColumns().stream())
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
              Step effects =
                  planner.estimate(
                      "effects",
                      Phase.COUNTERFACTUAL,
                      new EvaluatePolicy(setting, change.sizes(), chains),
                      join(inputs, draws));
              planTruth(planner, change.sizes(), inputs, List.of(effects));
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
