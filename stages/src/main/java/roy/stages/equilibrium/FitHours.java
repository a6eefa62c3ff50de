package roy.stages.equilibrium;

import java.util.Map;
import roy.data.Table;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.method.Sample;

/**
 * Step 1: the intertemporal elasticity of hours. It is the coefficient of the instrumented term, or
 * else of the first.
 */
record FitHours(Formula formula, SurveyDesign survey) implements Stage {
  static final String GROUP = "hours";
  static final String ELASTICITY = "elasticity";

  @Override
  public Map<String, Table> run(StageContext context) {
    boolean instrumented = !formula.endogenous().isEmpty();
    String wage =
        (instrumented ? formula.endogenous().get(0) : formula.firstTerm().orElseThrow()).name();
    Estimates fit =
        FitRegression.of(formula, survey).estimate(context.input(Sample.DATA), context::warn);
    if (!instrumented) {
      context.warn(
          "The wage has no instrument. If it is earnings over hours, errors in hours pull the elasticity down (division bias).");
    }
    Estimate elasticity = fit.get(FitRegression.COEFFICIENTS, wage);
    Estimates rows =
        new Estimates()
            .put(FitRegression.FIT, "n", fit.value(FitRegression.FIT, "n"))
            .put(GROUP, ELASTICITY, elasticity)
            .put(GROUP, "n", fit.value(FitRegression.FIT, "n"));
    if (elasticity.value() > 0) {
      rows.put(
          GROUP,
          "eta",
          Estimate.of(
              1 + 1 / elasticity.value(),
              elasticity.error() / (elasticity.value() * elasticity.value())));
    }
    if (instrumented) {
      rows.put(GROUP, FitRegression.FIRST_STAGE_F, fit.value(FitRegression.FIRST_STAGE_F, wage));
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
