package roy.stages.nonparametric;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roy.econometrics.returns.ControlFunction;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.Resampled;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/** Plans the estimators of sections 2.4 and 2.5 of Meghir and Rivkin (2010). */
final class NonparametricMethod implements Method {
  private static final Glossary WORDS =
      Glossary.of("residual", "Residual", "residual\\^(\\d)", "Residual, to the power $1");

  private static final String SURVEY = " of Meghir and Rivkin (2010)";
  private static final String ERRORS =
      "Standard errors, from {fit|bootstrap} bootstrap replicates, are in parentheses.";
  private static final List<String> ESTIMATORS =
      List.of("iv", "control_function", "quantile", "limit_set");

  @Inject
  NonparametricMethod() {}

  @Override
  public String name() {
    return "nonparametric";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.formula("formula");
    if (formula.filter(f -> f.endogenous().size() != 1 || !f.hasIntercept()).isPresent()) {
      options.error(
          "formula",
          "needs an intercept and one endogenous term, as in \"lwage ~ age | educ ~ distance\".");
    }
    SurveyDesign survey = planner.survey();
    options.require("estimators");
    List<String> wanted =
        options.texts("estimators").stream()
            .filter(name -> options.isOneOf("estimators", name, ESTIMATORS))
            .toList();
    if (formula.filter(f -> f.endogenous().size() == 1).isEmpty()) {
      options.abandon();
      return Model.BROKEN;
    }
    ReturnsSpec spec = new ReturnsSpec(formula.get(), survey);
    int replicates = Resampled.replicates(options, survey, 100);
    List<Sheet.Item> items = new ArrayList<>();
    String outcome = spec.formula().outcome().name();
    if (wanted.contains("iv")) {
      double penalty =
          options.number("regularisation", 0, value -> value >= 0, "a number that is not negative");
      Resampled.plan(planner, "iv", new FitLevels(spec, penalty), 0);
      items.add(
          Sheet.Title.of(
                  "iv",
                  "The gain from each level of schooling",
                  "Gains are over a level of {iv_rank|base}. The test of a failure of the rank condition has p = {iv_rank|p}.",
                  survey.errorsNote("Robust standard errors"),
                  penalty > 0
                      ? "The estimates are shrunk towards a straight line, and their errors leave out that bias."
                      : "")
              .after("Equations 25 to 27" + SURVEY)
              .table(FitLevels.GAINS, FitLevels.STEPS)
              .headed("Gain", "For each year since the level below"));
    }
    if (!wanted.contains("control_function") && !wanted.contains("quantile")) {
      options.noEffect("degree", "no estimator uses it");
    }
    if (wanted.equals(List.of("iv"))) {
      options.noEffect("bootstrap", "iv has robust errors");
    }
    int degree = (int) options.integer("degree", 1, 1, 5);
    if (wanted.contains("control_function")) {
      Resampled.plan(
          planner,
          "control_function",
          new FitControlFunction(
              spec,
              new ControlFunction.Degrees(
                  degree,
                  (int) options.integer("random_degree", 1, 0, degree),
                  (int) options.integer("residual_degree", 1, 1, 5))),
          replicates);
      items.addAll(
          List.of(
              new Sheet.Finding(
                  "By the control function, a year of schooling returns {control_function|ate} on average."),
              Sheet.Title.of(
                      "control-function",
                      "The second step of the control function",
                      replicates > 0
                          ? ERRORS
                          : "Standard errors take the residual as data, and are only valid for testing that it has no effect.")
                  .after("Equation 32" + SURVEY)
                  .table(FitControlFunction.SECOND_STEP)
                  .worded(WORDS),
              Sheet.Title.of("average-return", "The average return at each level of schooling")
                  .after("Equation 33" + SURVEY)
                  .figure(
                      spec.schooling(),
                      "Return to a year",
                      new Sheet.Curve("For everyone", FitControlFunction.CURVE, Sheet.Style.LINE),
                      new Sheet.Curve(
                          "For those who have that much",
                          FitControlFunction.TREATED,
                          Sheet.Style.DASHED))));
    }
    if (wanted.contains("quantile")) {
      List<Double> quantiles =
          options.has("quantiles") ? options.numbers("quantiles") : List.of(0.25, 0.5, 0.75);
      if (quantiles.isEmpty() || quantiles.stream().anyMatch(q -> !(q >= 0.05 && q <= 0.95))) {
        options.error("quantiles", "must be from 0.05 to 0.95.");
      }
      Resampled.plan(planner, "quantile", new FitQuantiles(spec, degree, quantiles), replicates);
      items.addAll(
          List.of(
              Sheet.Title.of(
                      "quantile-effects",
                      "What a year of schooling adds to each quantile",
                      "From the first decile of schooling to the last.",
                      ERRORS)
                  .table(FitQuantiles.EFFECTS),
              Sheet.Title.of("quantiles", "The quantile structural function")
                  .after("Section 2.4.2" + SURVEY)
                  .figure(
                      spec.schooling(),
                      outcome,
                      new Sheet.Curve("Quantile", FitQuantiles.QUANTILE, Sheet.Style.LINE))));
    }
    if (wanted.contains("limit_set")) {
      Resampled.plan(
          planner,
          "limit_set",
          new FitLimitSet(
              spec,
              options.number(
                  "limit_bandwidth", 0.05, h -> h > 0 && h < 1, "a number between 0 and 1")),
          replicates);
      items.add(
          Sheet.Title.of(
                  "limit-set",
                  "Mean outcomes in each level's limit set",
                  "A level without a mean has no limit set.",
                  ERRORS)
              .after("Section 2.5" + SURVEY)
              .table(FitLimitSet.MEANS, FitLimitSet.GAINS, FitLimitSet.PEOPLE, FitLimitSet.HIGHEST)
              .headed("Mean", "Gain over the lowest", "People in the set", "Highest probability"));
    }
    planner
        .audit()
        .headline(FitControlFunction.EFFECTS, "ate", "Control function: average effect")
        .headline(FitQuantiles.EFFECTS, "", "Effect at the quantile ")
        .headline(FitLevels.GAINS, "", "IV: gain at ")
        .headline(FitLimitSet.GAINS, "", "Limit set: gain at ");
    planner.present("Returns by level and person: " + planner.name(), Sheet.of(items), Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 4000
        covariates = { distance = {}, v = {}, u = {} }
        """,
        """
        [sample.people]
        sql = '''
        select *, 12 - 1.5 * distance + v as educ, 1 + (0.08 + 0.02 * v) * educ - 0.1 * v + 0.3 * u as lwage
        from analysis'''

        [model.returns]
        method = "nonparametric"
        sample = "people"
        formula = "lwage ~ 1 | educ ~ distance"
        estimators = ["control_function", "quantile"]    # and for discrete schooling, "iv" and "limit_set"
        bootstrap = 50
        truth.control_function = { ate = 0.08 }
        truth.control_function_second_step = { "educ:residual" = 0.02 }
        truth.quantile_effects = { "0.5" = 0.08 }
        """);
  }
}
