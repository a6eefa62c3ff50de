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
import roy.stages.checks.Searches;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Plans a model of learning and dropout. */
final class LearningMethod implements Method {
  private static final int NO_CAP = 100;

  @Inject
  LearningMethod() {}

  @Override
  public String name() {
    return "learning";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    SpecReader reader = new SpecReader(options, SpecReader::formula);
    Optional<LearningSpec> read = reader.read(true);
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
    if (bootstrap > 0) {
      planner.estimate(
          BootstrapLearning.BOOTSTRAP,
          Phase.STRUCTURAL,
          new BootstrapLearning(source, withMissing, bootstrap),
          with(with(inputs, BootstrapLearning.FIRST, first), BootstrapLearning.SECOND, second));
    }
    List<Scenario.Solution> solution = solution(options, spec, periods, draws);
    Model model =
        (policy, next) -> {
          policy.error(
              "model", "names a model without full information, which a policy is solved under.");
          policy.abandon();
        };
    if (draws > 0) {
      inputs.put(
          ShareSeed.SEED,
          planner
              .add(ShareSeed.SEED, Phase.COUNTERFACTUAL, new ShareSeed(), Map.of())
              .table(ShareSeed.SEED));
      Step baseline =
          planner.estimate(
              Scenario.BASELINE,
              Phase.COUNTERFACTUAL,
              new SimulateLives(
                  new Scenario(source, Scenario.BASELINE, draws, periods, List.of(), Map.of()), ""),
              inputs);
      planner.check(
          "checks",
          new CheckLearning(source, periods),
          Map.of(
              Sample.DATA,
              data,
              Scenario.BASELINE,
              baseline.table(Estimates.TABLE),
              Searches.TABLE,
              first.table(Searches.TABLE)));
      if (!solution.isEmpty()) {
        Scenario scenario =
            new Scenario(source, Scenario.INFORMED, draws, periods, solution, Map.of());
        Step informed =
            planner.estimate(
                Scenario.INFORMED,
                Phase.COUNTERFACTUAL,
                new SimulateLives(scenario, Scenario.BASELINE),
                with(inputs, SimulateLives.REFERENCE, baseline));
        planner.check("placebo", new NothingToLearn(scenario), inputs);
        model = (policy, next) -> planPolicy(policy, next, scenario, informed, inputs);
      }
    }
    planner
        .sample()
        .simulatedBy(SimulateLearning.class)
        .filter(step -> ((SimulateLearning) step.stage()).isNestedIn(spec))
        .ifPresent(step -> planner.truth(step.table(SimulateLearning.TRUTH)));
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

  private static Map<String, Input> with(Map<String, Input> inputs, String name, Step estimates) {
    Map<String, Input> more = new TreeMap<>(inputs);
    more.put(name, estimates.table(Estimates.TABLE));
    return more;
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

  private static List<Scenario.Solution> solution(
      Options options, LearningSpec spec, int periods, int draws) {
    if (!options.flag(Scenario.INFORMED, spec.hasDegrees()) || draws == 0) {
      Stream.of(
              "most_years",
              "schools_close",
              "retirement",
              "most_school_years",
              "shock_points",
              "share_tail")
          .forEach(key -> options.noEffect(key, "full information is not simulated"));
      return List.of();
    }
    Options caps = options.table("most_years");
    return List.of(
        new Scenario.Solution(
            (int) options.integer("schools_close", periods, periods, 60),
            (int) options.integer("retirement", 65, 1, 120),
            spec.colleges().stream()
                .map(college -> (int) caps.integer(college, NO_CAP, 1, NO_CAP))
                .toList(),
            (int) options.integer("most_school_years", NO_CAP, 1, NO_CAP),
            (int) options.integer("shock_points", 3, 1, 15),
            options.flag("share_tail", true)));
  }

  private static void planPolicy(
      Options policy, Planner planner, Scenario without, Step informed, Map<String, Input> inputs) {
    LearningSpec spec = without.source().spec();
    Options table = policy.table("shift");
    if (policy.require("shift") && table.keys().isEmpty()) {
      policy.error(
          "shift", "must give at least one school or job, and what is added to its utility.");
    }
    Map<String, Double> shifts = new TreeMap<>();
    spec.components().stream()
        .filter(table::has)
        .forEach(component -> shifts.put(component, table.number(component, 0)));
    Scenario scenario =
        new Scenario(
            without.source(),
            PolicyExhibits.SCENARIO,
            without.draws(),
            without.periods(),
            without.solution(),
            shifts);
    planner.estimate(
        "",
        Phase.COUNTERFACTUAL,
        new SimulateLives(scenario, Scenario.INFORMED),
        with(inputs, SimulateLives.REFERENCE, informed));
    planner.cite(informed.name());
    planner.audit().headline("change.completion", "graduate", "Change in the share who graduate");
    planner.present(
        "Policy: " + planner.name(),
        subject -> new PolicyExhibits(subject, spec, shifts, without.draws(), without.periods()),
        Map.of(SimulateLives.REFERENCE, informed.table(Estimates.TABLE)));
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
        bootstrap = 20

        [policy.subsidy]                     # solved under full information
        model = "attrition"
        shift = { college = 0.2 }
        """);
  }
}
