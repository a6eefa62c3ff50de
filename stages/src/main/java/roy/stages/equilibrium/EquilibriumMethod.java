package roy.stages.equilibrium;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/**
 * Plans the steps for which a model has data. With all of them, it has an economy that policies can
 * change.
 */
final class EquilibriumMethod implements Method {
  @Inject
  EquilibriumMethod() {}

  @Override
  public String name() {
    return "equilibrium";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    planner
        .aggregates()
        .implied("(baseline|general|partial|unfunded|fitted|ability|predicted_share)\\..*");
    if (Stream.of("hours", "wage", "ces").noneMatch(options::has)) {
      options.error("", "needs at least one of hours, wage and ces.");
    }
    if (options.has("ces")) {
      SubstitutionPlan.plan(options.table("ces"), planner);
    }
    SurveyDesign survey = planner.survey();
    Split split = new Split(planner.column("female"), planner.column("college"));
    Optional<Step> hours =
        options.has("hours")
            ? planner.formula("hours").map(formula -> hours(formula, options, planner, survey))
            : Optional.empty();
    Optional<WageSpec> spec =
        options.has("wage") || options.has("home") || options.has("cells")
            ? wages(options, planner, split, survey)
            : Optional.empty();
    Optional<Step> wages =
        spec.map(
            own ->
                planner.estimate(
                    "wages",
                    Phase.FIRST_STAGE,
                    new FitWages(own),
                    Map.of(Sample.DATA, planner.sample().data().only(own.columns()))));
    Model model =
        (policy, next) -> {
          policy.error("model", "names a model without cells, which has no economy to change.");
          policy.abandon();
        };
    if (options.has("cells")) {
      model =
          spec.isEmpty()
              ? Model.BROKEN
              : new EconomyPlan(options, planner, spec.get()).plan(hours, wages.orElseThrow());
    }
    planner
        .sample()
        .simulatedBy(SimulateEconomy.class)
        .ifPresent(source -> planner.truth(source.table(SimulateEconomy.TRUTH)));
    planner
        .audit()
        .headline(FitHours.GROUP, FitHours.ELASTICITY, "Elasticity of hours")
        .headline(
            SolveEquilibrium.TECHNOLOGY, SolveEquilibrium.ELASTICITY, "Elasticity of substitution");
    planner.present(
        "The labour market: " + planner.name(),
        subject -> new EquilibriumExhibits(subject, split),
        Map.of());
    return model;
  }

  private static Step hours(
      Formula formula, Options options, Planner planner, SurveyDesign survey) {
    if (formula.fixedEffects().isEmpty() || formula.endogenous().size() > 1) {
      options.error(
          "hours",
          "needs the person's fixed effect and one wage, as in \"log(hours) ~ age | id | log(wage) ~ log(other_wage)\".");
    }
    SurveyDesign design =
        survey.cluster().isEmpty() && !formula.fixedEffects().isEmpty()
            ? new SurveyDesign(survey.weights(), List.of(formula.fixedEffects().get(0).get(0)))
            : survey;
    return planner.estimate(
        "hours",
        Phase.FIRST_STAGE,
        new FitHours(formula, design),
        Map.of(
            Sample.DATA,
            planner
                .sample()
                .data()
                .only(
                    Stream.concat(formula.columns().stream(), design.columns().stream())
                        .toList())));
  }

  private static Optional<WageSpec> wages(
      Options options, Planner planner, Split split, SurveyDesign survey) {
    Optional<Formula> wage = planner.plainFormula("wage");
    Optional<Formula> home = planner.plainFormula("home");
    String id = planner.column("id");
    int points = (int) options.integer("mass_points", id.isEmpty() ? 1 : 10, 1, 30);
    return wage.flatMap(w -> home.map(h -> new WageSpec(w, h, id, split, survey, points)));
  }

  @Override
  public Optional<Stage> simulator(Options options) {
    return Optional.of(SimulateEconomy.read(options));
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 1500                          # people in the panel
        covariates.score = { mean = 0, sd = 1 }
        covariates.children = { share = 0.4 }
        substitution = 1.4
        bias_trend = 0.025                   # skill-biased change in each year
        hours_elasticity = 0.25
        tuition = 4000

        [data.survey.groups.all]
        taste_sd = 15
        earlier_shares = [0.15, 0.25, 0.42]  # of the cohorts up to the first year, evenly spaced
        sizes = [100, 90, 110, 190, 210, 150, 170]
        high_school.wage = { "(Intercept)" = 1.9, score = 0.1, experience = 0.05, "I(experience^2/100)" = -0.1 }
        high_school.home = { "(Intercept)" = -0.8, score = -0.2, children = 0.5, "I(experience^2/100)" = 0.05 }
        college.wage = { "(Intercept)" = 2.2, score = 0.15, experience = 0.06, "I(experience^2/100)" = -0.12 }
        college.home = { "(Intercept)" = -1.2, score = -0.2, children = 0.5, "I(experience^2/100)" = 0.05 }
        """,
        """
        # The source has a panel of people and aggregate cells, one below the other.
        [sample.people]
        sql = "select * from analysis where kind = 'person'"

        [sample.cells]
        sql = "select * from analysis where kind = 'cell'"

        [model.market]
        method = "equilibrium"
        sample = "people"
        id = "id"
        college = "college"                  # female = "female" splits by sex too
        hours = "log(hours) ~ experience | id | log(hourly_earnings) ~ log(reported_wage)"
        wage = "log(wage) ~ score + experience + I(experience^2/100) + factor(year)"
        home = "home ~ score + children + I(experience^2/100) + factor(year)"
        mass_points = 2
        cells = { sample = "cells" }         # year, age, population, working, log_wage, hours
        tuition = 4000                       # a year, in the units of the wage times hours
        types = 30
        bootstrap = 10

        [policy.subsidy]
        model = "market"
        subsidy = 1000                       # or progressivity, spending, tax_rate
        """);
  }
}
