package roy.stages.learning;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.stages.audit.FittedTruth;
import roy.stages.checks.Searches;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;

/**
 * Plans the simulations of a learning model: the paper's baseline, the two solved worlds, and
 * policies.
 */
final class SimulationPlan {
  /**
   * A scenario, with the step of its estimates and, where there are any, those of its replicates
   * and its truth.
   */
  private record Simulated(
      Scenario scenario, Step step, Optional<Step> replicates, Optional<Step> truth) {}

  /** The least number of lives for each person in a simulation of the truth. */
  private static final int TRUE_DRAWS = 10;

  private final Planner planner;
  private final Scenario baseline;
  private final Input data;
  private final Input seed;
  private final Optional<Step> source;

  private Optional<Step> bootstrap = Optional.empty();
  private int replicates;

  /** {@code source} is the simulated one, if the model estimates its parameters. */
  SimulationPlan(Planner planner, Scenario baseline, Input data, Optional<Step> source) {
    this.planner = planner;
    this.baseline = baseline;
    this.data = data;
    this.source = source;
    seed =
        planner
            .add(ShareSeed.SEED, Phase.COUNTERFACTUAL, new ShareSeed(), Map.of())
            .table(ShareSeed.SEED);
  }

  void bootstrap(Step step, int count) {
    bootstrap = Optional.of(step);
    replicates = count;
  }

  private Map<String, Input> inputs(Step parameters) {
    return new TreeMap<>(
        Map.of(
            Sample.DATA,
            data,
            ShareSeed.SEED,
            seed,
            ParameterRows.PARAMETERS,
            parameters.table(ParameterRows.PARAMETERS)));
  }

  /** The paper's own simulation, from the utilities of equation 29. */
  Step baseline(Step utilities) {
    return planner.estimate(
        Scenario.BASELINE,
        Phase.COUNTERFACTUAL,
        new SimulateLives(baseline, ""),
        inputs(utilities));
  }

  void check(String scenario, Step first, List<Step> results) {
    Map<String, Input> inputs =
        new TreeMap<>(
            Input.numbered(
                Estimates.TABLE,
                results.stream().map(step -> step.table(Estimates.TABLE)).toList()));
    inputs.put(Sample.DATA, data);
    inputs.put(Searches.TABLE, first.table(Searches.TABLE));
    planner.check(
        "checks", new CheckLearning(baseline.source(), scenario, baseline.periods()), inputs);
  }

  /** Gives what plans a policy. */
  Method.Model solved(SolverOptions solver, Step first, Step refit, Step paper) {
    Optional<Step> truth =
        source.filter(step -> ((SimulateLearning) step.stage()).solver().hasTheLimitsOf(solver));
    Simulated learning =
        simulate(
            planner,
            Scenario.SOLVED,
            baseline.with(Scenario.SOLVED, World.of(solver, false)),
            refit,
            truth,
            Optional.empty(),
            Map.of());
    Simulated informed =
        simulate(
            planner,
            Scenario.INFORMED,
            baseline.with(Scenario.INFORMED, World.of(solver, true)),
            refit,
            truth,
            Optional.of(learning),
            Map.of(Scenario.BASELINE, paper.table(Estimates.TABLE)));
    check(
        Scenario.SOLVED,
        first,
        Stream.concat(
                Stream.of(learning.step()),
                Stream.of(learning, informed)
                    .map(
                        own ->
                            planner.estimate(
                                own.scenario().name() + CheckSolver.GROUP,
                                Phase.COUNTERFACTUAL,
                                new CheckSolver(own.scenario()),
                                inputs(refit))))
            .toList());
    planner.check(
        "placebo", new NothingToLearn(learning.scenario(), informed.scenario()), inputs(refit));
    source.ifPresent(
        step ->
            truth(
                planner,
                Stream.concat(
                        Stream.of(step.table(SimulateLearning.TRUTH)),
                        Stream.of(learning, informed)
                            .flatMap(own -> own.truth().stream())
                            .map(own -> own.table(Estimates.TABLE)))
                    .toList(),
                utilities("", FitSolved.PREFIX)));
    planner
        .audit()
        .drawFrom(
            AuditOffer.ONLY_FIT,
            "the solved model",
            new DrawLearning(learning.scenario()),
            Map.of(ParameterRows.PARAMETERS, refit.table(ParameterRows.PARAMETERS)))
        .judgeAll(new FittedTruth(KNOWN, utilities(FitSolved.PREFIX, "")));
    return (policy, next) -> {
      World world = PolicyReader.read(policy, baseline.source().spec(), solver);
      Simulated without = world.informed() ? informed : learning;
      Simulated with =
          simulate(
              next,
              "",
              baseline.with(PolicyExhibits.SCENARIO, world),
              refit,
              truth,
              Optional.of(without),
              Map.of());
      with.truth().ifPresent(step -> truth(next, List.of(step.table(Estimates.TABLE)), Map.of()));
      Step twice =
          next.estimate(
              "solver", Phase.COUNTERFACTUAL, new CheckSolver(with.scenario()), inputs(refit));
      next.check(
          "checks",
          new JudgeSolver(),
          Input.numbered(Estimates.TABLE, List.of(twice.table(Estimates.TABLE))));
      next.cite(without.step().name());
      next.audit()
          .headline("change.completion", "graduate", "Change in the share who graduate")
          .judgeAll(FittedTruth.of(KNOWN));
      next.present(
          "Policy: " + next.name(),
          subject ->
              new PolicyExhibits(
                  subject, baseline.source().spec(), world, baseline.draws(), baseline.periods()),
          Input.numbered(
              SimulateLives.REFERENCE,
              Stream.concat(Stream.of(without.step()), without.replicates().stream())
                  .map(step -> step.table(Estimates.TABLE))
                  .toList()));
    };
  }

  /** The groups that have a truth: the parameters, and what the solved worlds are compared by. */
  static final String KNOWN =
      "(wages_|grades_|ability_|year\\.|solved_utilit|utilit).*|variances|types|graduation|shocks|(solved|full_information|policy|change)\\.(completion|choices|premium)";

  /** By each group of utilities with the second prefix, that with the first. */
  private Map<String, String> utilities(String from, String to) {
    return Stream.concat(
            baseline.source().spec().components().stream().map(LearningSpec::utilityOf),
            Stream.of(ParameterRows.UTILITIES))
        .collect(
            Collectors.toMap(
                group -> to + group, group -> from + group, (a, b) -> a, TreeMap::new));
  }

  private static void truth(Planner planner, List<Input> tables, Map<String, String> sameAs) {
    planner.truth(
        planner
            .add(
                "truth",
                Phase.COUNTERFACTUAL,
                new FittedTruth(KNOWN, sameAs),
                Input.numbered(FittedTruth.FITTED, tables))
            .table(Estimates.TABLE));
  }

  private Simulated simulate(
      Planner own,
      String suffix,
      Scenario scenario,
      Step parameters,
      Optional<Step> truth,
      Optional<Simulated> against,
      Map<String, Input> more) {
    String reference = against.map(other -> other.scenario().name()).orElse("");
    String prefix = suffix.isEmpty() ? "" : suffix + ".";
    Map<String, Input> inputs =
        against(inputs(parameters), against.map(Simulated::step), Estimates.TABLE);
    inputs.putAll(more);
    Step step =
        own.estimate(suffix, Phase.COUNTERFACTUAL, new SimulateLives(scenario, reference), inputs);
    return new Simulated(
        scenario,
        step,
        bootstrap.map(
            draws ->
                own.estimate(
                    prefix + BootstrapLearning.BOOTSTRAP,
                    Phase.COUNTERFACTUAL,
                    new BootstrapScenario(scenario, reference, replicates),
                    against(
                        Map.of(
                            Sample.DATA,
                            data,
                            ShareSeed.SEED,
                            seed,
                            BootstrapScenario.DRAWS,
                            draws.table(BootstrapScenario.DRAWS),
                            Estimates.TABLE,
                            step.table(Estimates.TABLE)),
                        against.flatMap(Simulated::replicates),
                        BootstrapScenario.DRAWS))),
        truth.map(
            known ->
                own.add(
                    prefix + "true",
                    Phase.COUNTERFACTUAL,
                    new SimulateLives(
                        new Scenario(
                            scenario.source(),
                            scenario.name(),
                            Math.max(TRUE_DRAWS, scenario.draws()),
                            scenario.periods(),
                            scenario.world()),
                        reference),
                    against(inputs(known), against.flatMap(Simulated::truth), Estimates.TABLE))));
  }

  private static Map<String, Input> against(
      Map<String, Input> inputs, Optional<Step> reference, String table) {
    Map<String, Input> all = new TreeMap<>(inputs);
    reference.ifPresent(step -> all.put(SimulateLives.REFERENCE, step.table(table)));
    return all;
  }
}
