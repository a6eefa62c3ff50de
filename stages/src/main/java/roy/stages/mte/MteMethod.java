package roy.stages.mte;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.stages.contract.Stage;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;

/** Checks a marginal-returns model's equations, and hands it to {@link MtePlan}. */
final class MteMethod implements Method {
  @Inject
  MteMethod() {}

  @Override
  public String name() {
    return "mte";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    planner.aggregates().implied("bounds_curves\\..*|\\w+_sweep");
    Optional<CorrectScore> score = CorrectScore.read(options, planner);
    Optional<Formula> outcome = equation(options, "outcome", planner, score);
    Optional<Formula> choice = equation(options, "choice", planner, score);
    SurveyDesign survey = planner.survey();
    MteOptions estimation = MteOptions.read(options);
    List<String> levels = options.texts("level_controls");
    planner.uses(options, "level_controls", levels);
    if (survey.cluster().size() > 1 && estimation.bootstrap() > 0) {
      options.error("cluster", "must name one column, since the bootstrap draws whole clusters.");
    }
    Formula common =
        (options.has("common")
                ? options.parsed("common", Formula::parseTerms)
                : Optional.<Formula>empty())
            .orElse(Formula.parseTerms("1"));
    planner.uses(
        options,
        "common",
        common.regressorColumns().stream()
            .filter(column -> score.stream().noneMatch(s -> s.gives(column)))
            .toList());
    if (outcome.isEmpty()
        || choice.isEmpty()
        || (estimation.estimators().isEmpty() && !estimation.bounds())) {
      Stream.of("late", "at", "bounds").forEach(options::items);
      return Model.BROKEN;
    }
    Equations equations = new Equations(outcome.get(), choice.get(), common, survey);
    checkKinds(options, equations, estimation);
    if (equations.instruments().isEmpty()) {
      options.error(
          "choice",
          "has no instrument: each of its columns is in the outcome equation too. Add one that moves the choice alone.");
    }
    String treatment = choice.get().outcome().name();
    if (equations.controls().contains(Table.fold(treatment))) {
      options.error(
          "outcome",
          "has the choice, "
              + treatment
              + ", among its terms. Leave it out: the model has an equation for each choice.");
    }
    ChosenEffects chosen = ChosenEffects.read(options, outcome.get());
    return new MtePlan(
        equations,
        estimation,
        chosen,
        estimation.bounds()
            ? Optional.of(BoundsSpec.read(options, equations, chosen))
            : Optional.empty(),
        planner,
        score,
        levels);
  }

  private static void checkKinds(Options options, Equations equations, MteOptions estimation) {
    if (estimation.linearityTest() && (equations.absorbs() || estimation.link() == Link.LINEAR)) {
      options.error(
          "linearity_test",
          "needs a logit or a probit without absorbed effects. Write them as factor(...), in the choice and in common.");
    }
    if (estimation.bounds() && equations.hasCommonTerms()) {
      options.error(
          "estimators",
          "has bounds, which take no common controls or fixed effects. Put them in the outcome's formula.");
    }
    equations.choice().fixedEffects().stream()
        .flatMap(List::stream)
        .filter(column -> !equations.controls().contains(Table.fold(column)))
        .findFirst()
        .ifPresent(
            column ->
                options.error(
                    "choice",
                    "absorbs "
                        + column
                        + ", which the outcome lacks. Absorb it there too, or to make it an instrument write factor("
                        + column
                        + ")."));
  }

  private static Optional<Formula> equation(
      Options options, String key, Planner planner, Optional<CorrectScore> score) {
    Optional<Formula> formula = options.parsed(key, Formula::parseAbsorbing);
    if (formula.isPresent()) {
      planner.uses(
          options,
          key,
          formula.get().columns().stream()
              .filter(column -> score.stream().noneMatch(s -> s.gives(column)))
              .toList());
      if (!formula.get().endogenous().isEmpty()) {
        options.error(
            key,
            "cannot have instruments after \"|\". They are the columns that only the choice has.");
      } else if (formula.get().fixedEffects().isEmpty()) {
        formula.get().whyNotPlain().ifPresent(reason -> options.error(key, reason));
      }
    }
    return formula;
  }

  @Override
  public Optional<Stage> simulator(Options options) {
    return Optional.of(SimulateMte.read(options));
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 5000
        outcome = "lwage"
        choice = "college"
        sigma1 = 0.45
        sigma0 = 0.4
        sigma1v = -0.2                # Cov(U1, V)
        sigma0v = 0.05
        covariates.ability = { mean = 0, sd = 1 }
        covariates.tuition = { mean = 20, sd = 8, min = 0 }
        selection = { "(Intercept)" = 1.6, ability = 0.5, tuition = -0.08 }
        untreated = { "(Intercept)" = 2.2, ability = 0.05 }
        treated = { "(Intercept)" = 2.5, ability = 0.15 }
        """,
        """
        [model.returns]
        method = "mte"
        sample = "analysis"
        outcome = "lwage ~ ability"
        choice = "college ~ ability + tuition"    # columns that only this has are the instruments
        years = 4                     # effects are divided by this
        bootstrap = 250               # 0 for none
        bandwidth = "auto"            # Fan and Gijbels' criterion, or a number
        linearity_test = true         # test for selection on gains with polynomials in P
        # estimators = ["normal", "local_iv", "polynomial", "spline", "separate", "two_step", "bounds"]
        # weights = "weight"
        # cluster = ["school"]

        [policy.subsidy]
        model = "returns"
        set = { tuition = "tuition - $size" }     # column = SQL expression over the sample
        size = 5
        sweep = [1, 2.5, 5, 7.5, 10]
        """);
  }
}
