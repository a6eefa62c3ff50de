package roy.stages.learning;

import jakarta.inject.Inject;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import roy.data.Spelling;
import roy.stages.audit.FittedTruth;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Plans a model of learning and dropout. */
final class LearningMethod implements Method {

  @Inject
  LearningMethod() {}

  @Override
  public String name() {
    return "learning";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    planner
        .aggregates()
        .implied("(baseline|solved|full_information|change|paper_change|policy)\\..*");
    SpecReader reader = new SpecReader(options, SpecReader::formula);
    Optional<LearningSpec> read = reader.read();
    if (read.isEmpty()) {
      options.abandon();
      return Model.BROKEN;
    }
    LearningSpec spec = read.get();
    checkColumns(spec, reader, planner);
    for (String key : List.of("weights", "cluster")) {
      if (options.has(key)) {
        options.error(
            key,
            "cannot be used: the model and its parametric bootstrap take people to be a simple random sample.");
      }
    }
    PanelColumns columns = PanelColumns.read(options, planner, spec);
    Panel.Source source = new Panel.Source(spec, columns);
    Panel.Source early = new Panel.Source(spec.forFirstStage(), columns);
    int periods = (int) options.integer("periods", 10, 1, 60);
    int draws = (int) options.integer("draws", 10, 0, Scenario.MOST_DRAWS);
    int starts = (int) options.integer("starts", 4, 1, 100);
    int bootstrap = (int) options.integer("bootstrap", 20, 0, 10_000);
    boolean withMissing = options.flag("bootstrap_missing", true);
    List<String> described =
        options.has("describe") ? options.texts("describe") : spec.traitColumns();
    planner.uses(options, "describe", options.texts("describe"));
    if (spec.types() == 1) {
      options.noEffect("starts", "the model has one type");
    }

    Input data = planner.sample().data().only(source.needed());
    Step description =
        planner.estimate(
            "describe",
            Phase.FIRST_STAGE,
            new DescribePanel(early, described, periods),
            Map.of(
                Sample.DATA,
                planner
                    .sample()
                    .data()
                    .only(Stream.concat(source.needed().stream(), described.stream()).toList())));
    Step first =
        planner.estimate(
            "first",
            Phase.FIRST_STAGE,
            new FitLearning(early, spec.types() == 1 ? 1 : starts),
            Map.of(Sample.DATA, data));
    Step second =
        planner.estimate(
            "utilities",
            Phase.STRUCTURAL,
            new FitUtilities(source),
            Map.of(
                Sample.DATA,
                data,
                ParameterRows.PARAMETERS,
                first.table(ParameterRows.PARAMETERS)));
    Map<String, Input> inputs =
        new TreeMap<>(
            Map.of(
                Sample.DATA,
                data,
                ParameterRows.PARAMETERS,
                second.table(ParameterRows.PARAMETERS)));
    Optional<FitSolved> solved =
        solver(options, spec, draws).map(solver -> new FitSolved(source, solver, periods));
    Optional<Step> refit =
        solved.map(stage -> planner.estimate("refit", Phase.STRUCTURAL, stage, Map.copyOf(inputs)));
    refit.ifPresent(
        step -> inputs.put(BootstrapLearning.SOLVED, step.table(ParameterRows.PARAMETERS)));
    inputs.putAll(
        Input.numbered(
            Estimates.TABLE,
            Stream.concat(Stream.of(first, second), refit.stream())
                .map(step -> step.table(Estimates.TABLE))
                .toList()));
    Optional<Step> replicates =
        bootstrap == 0
            ? Optional.empty()
            : Optional.of(
                planner.estimate(
                    BootstrapLearning.BOOTSTRAP,
                    Phase.STRUCTURAL,
                    new BootstrapLearning(source, withMissing, solved.stream().toList(), bootstrap),
                    inputs));
    Optional<Step> known =
        planner
            .sample()
            .simulatedBy(SimulateLearning.class)
            .filter(step -> ((SimulateLearning) step.stage()).isNestedIn(spec));
    known.ifPresent(step -> planner.truth(step.table(SimulateLearning.TRUTH)));
    Model model =
        (policy, next) -> {
          policy.error(
              "model",
              "names a model that is not solved. A policy needs draws, and full_information = true.");
          policy.abandon();
        };
    Scenario baseline = new Scenario(source, Scenario.BASELINE, draws, periods, List.of());
    if (draws > 0) {
      SimulationPlan plan = new SimulationPlan(planner, baseline, data, known);
      replicates.ifPresent(step -> plan.bootstrap(step, bootstrap));
      Step paper = plan.baseline(second);
      if (solved.isPresent()) {
        model = plan.solved(solved.get().solver(), first, refit.orElseThrow(), paper);
      } else {
        plan.check(Scenario.BASELINE, first, List.of(paper));
      }
    }
    if (solved.isEmpty()) {
      planner
          .audit()
          .drawFrom(
              AuditOffer.ONLY_FIT,
              "the fitted model, with the future from its choice probabilities",
              new DrawLearning(baseline),
              Map.of(ParameterRows.PARAMETERS, second.table(ParameterRows.PARAMETERS)))
          .judgeAll(FittedTruth.of(SimulationPlan.KNOWN));
    }
    planner
        .audit()
        .headline("change.completion", "graduate", "Effect of information on graduation")
        .headline(ParameterRows.ABILITY_VARIANCES, "", "Variance of ability: ");
    planner.present(
        "Learning: " + planner.name(),
        subject -> new LearningExhibits(subject, spec, described, draws, periods),
        Map.of(DescribePanel.MEANS, description.table(DescribePanel.MEANS)));
    return model;
  }

  /** A name that looks like one of the model's own gets its hint from those. */
  private static void checkColumns(LearningSpec spec, SpecReader reader, Planner planner) {
    StateNames names = new StateNames(spec);
    Set<String> seen = new HashSet<>();
    reader.sources.forEach(
        (equation, source) ->
            spec.termsOf(equation).stream()
                .flatMap(term -> Formula.parseTerm(term).columns().stream())
                .filter(column -> !names.has(column) && seen.add(column))
                .forEach(
                    column -> {
                      if (column.matches("(previous|ability|shock|type)_.*")) {
                        source
                            .table()
                            .error(
                                source.key(),
                                "names \""
                                    + column
                                    + "\", which the model does not have."
                                    + Spelling.hint(column, names.all()));
                      } else {
                        planner.uses(source.table(), source.key(), List.of(column));
                      }
                    }));
  }

  private static Optional<SolverOptions> solver(Options options, LearningSpec spec, int draws) {
    Stream.of("shock_points", "share_tail")
        .forEach(key -> options.noEffect(key, "the solver needs no grid of shocks and no tail"));
    if (options.flag(Scenario.INFORMED, spec.hasDegrees()) && draws > 0) {
      return Optional.of(SolverOptions.read(options, spec));
    }
    SolverOptions.KEYS.forEach(key -> options.noEffect(key, "the model is not solved"));
    return Optional.empty();
  }

  @Override
  public Optional<Stage> simulator(Options options) {
    return Optional.of(SimulationReader.read(options));
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 1500                          # people
        periods = 8
        covariates.test = { mean = 0, sd = 1 }
        ability_variances = { market = 0.08, college = 0.2 }
        ability_correlations = { "market:college" = 0.4 }
        utilities = { expected_wage = 1, "college:work" = -1.5 }
        graduation_from = 3
        graduation = { "(Intercept)" = -1, ability_college = 1 }
        sectors.market.wages = { "(Intercept)" = 2, experience_market = 0.04, graduate = 0.3, test = 0.05 }
        sectors.market.noise = 0.15
        jobs.work.utility = { "(Intercept)" = -2.8, previous_work = 2 }
        schools.college.degree = true
        schools.college.grades = { "(Intercept)" = 2.8, test = 0.2 }
        schools.college.noise = 0.3
        schools.college.utility = { "(Intercept)" = -3, test = 0.4, ability_college = 1, previous_college = 3, first_period = 2 }
        """,
        """
        [model.attrition]
        method = "learning"
        sample = "analysis"                  # a row for each person and year
        # The columns id, year, age, school, work, grade, wage and graduated have options of those names.
        types = 1                            # unobserved types
        sectors.market.wages = "experience_market + graduate + test"
        jobs.work = {}                       # switching costs are always in a utility
        schools.college = { degree = true, grades = "test", utility = "test + ability_college" }
        graduation = "ability_college"
        graduation_from = 3                  # the first year at whose end one can graduate
        periods = 8                          # years to simulate
        draws = 4                            # lives for each person
        bootstrap = 10

        [policy.subsidy]
        model = "attrition"
        shift = { college = 0.2 }
        information = "learning"             # or "full"

        [policy.entry_test]
        model = "attrition"
        signal = { college = 5 }             # its precision: one over the variance of its noise
        """);
  }
}
