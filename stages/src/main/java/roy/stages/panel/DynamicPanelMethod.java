package roy.stages.panel;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.InstrumentRows;
import roy.stages.linear.Resampled;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/** Plans an equation with its own lags and an effect for each unit. */
final class DynamicPanelMethod implements Method {
  private static final Glossary TESTS =
      Glossary.of(
          "hansen",
          "Hansen's J",
          "hansen_df",
          "Its degrees of freedom",
          "hansen_p",
          "Its p-value",
          "ar(\\d)_z",
          "Correlation at lag $1, z");

  private static final Glossary LAGS = Glossary.of("\\(?lag(\\d+)\\)?", "The outcome, lag $1");

  @Inject
  DynamicPanelMethod() {}

  @Override
  public String name() {
    return "dynamic_panel";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.plainFormula("formula");
    if (!planner.survey().columns().isEmpty()) {
      options.error(
          options.has("weights") ? "weights" : "cluster",
          "cannot be used: units count equally, and errors are clustered by unit.");
    }
    String id = planner.requiredColumn("id");
    String time = planner.requiredColumn("time");
    int lags = (int) options.integer("lags", 1, 1, 10);
    int nearest = (int) options.integer("first_instrument_lag", 2, 2, 100);
    int farthest = (int) options.integer("last_instrument_lag", 100, nearest, 100);
    boolean timeEffects = options.flag("time_effects", true);
    boolean twoSteps = options.integer("steps", 2, 1, 2) == 2;
    formula.ifPresent(
        f ->
            Resampled.plan(
                planner,
                "",
                new FitDynamicPanel(f, id, time, lags, nearest, farthest, timeEffects, twoSteps),
                0));
    planner.present(
        "Difference GMM: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "The outcome's first lag has a coefficient of {coefficients|"
                        + Term.apartFrom(formula.map(Formula::termNames).orElse(List.of()), "lag1")
                        + "}, from {fit|n} differences."),
                Sheet.Title.of(
                        "coefficients",
                        "Arellano and Bond's estimates, in "
                            + (twoSteps ? "two steps" : "one step"),
                        "Robust standard errors"
                            + (twoSteps ? ", with Windmeijer's correction," : "")
                            + " are in parentheses.",
                        "There are {fit|units} units and {fit|instruments} instruments. Other regressors are taken to be strictly exogenous.")
                    .table(FitRegression.COEFFICIENTS)
                    .worded(LAGS),
                Sheet.Title.of(
                        "tests",
                        "Tests of the instruments",
                        "Differenced errors should be correlated at lag 1, and not at lag 2.")
                    .table(InstrumentRows.TESTS)
                    .worded(TESTS))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 12000
        covariates = { input = {}, u = {}, v = {} }
        """,
        """
        # Each score is half the last one, plus the input's part, a shock and the pupil's own effect.
        [sample.pupils]
        sql = '''
        select input, (id - 1) // 6 as pupil, (id - 1) % 6 as grade,
          pow(0.5, grade) * sum((0.3 * input + u) * pow(2, grade)) over w + first(v) over w as score
        from analysis window w as (partition by pupil order by id) order by id'''

        [model.scores]
        method = "dynamic_panel"
        sample = "pupils"
        formula = "score ~ input"
        id = "pupil"
        time = "grade"
        truth.coefficients = { lag1 = 0.5, input = 0.3 }
        """);
  }
}
