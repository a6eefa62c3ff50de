package roy.stages.mte;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Columns;
import roy.econometrics.mte.MteSample;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The linear estimates that the MTE is set against: OLS, and IV with the propensity, with all
 * instruments, and with each alone (Tables 5 and A-8). An instrument comes with its interactions.
 */
record FitLinear(Equations equations, Link link, double years) implements Stage {
  static final String GROUP = "linear";
  static final String STRENGTH = "linear_first_stage_f";

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    MteSample sample = design.sample;
    Columns treated = Columns.of(sample.treated());
    Columns z = design.z.evaluate(design.rows.table());
    Map<String, Columns> instruments = new LinkedHashMap<>();
    instruments.put(
        "iv_propensity",
        Columns.of(
            design
                .propensity(link, Estimates.from(context.input(Estimator.PARAMETERS)))
                .probabilities()));
    instruments.put("iv_all", z.select(design.z.using(equations.instruments())));
    for (String column :
        equations.instruments().size() > 1 ? equations.instruments() : List.<String>of()) {
      instruments.put("iv:" + column, z.select(design.z.using(List.of(column))));
    }

    Estimates results = new Estimates();
    Columns x = design.x.evaluate(design.rows.table()).append(sample.common().controls());
    results.put(
        GROUP, "ols", effect(LinearRegression.fit(problem(design, x.append(treated))), x.width()));
    instruments.forEach(
        (term, excluded) -> {
          try {
            LinearFit fit =
                LinearRegression.fit(problem(design, x).instrumenting(treated, excluded));
            results
                .put(GROUP, term, effect(fit, x.width()))
                .put(STRENGTH, term, fit.firstStages().get(0).f());
          } catch (EstimationException e) {
            context.warn("There is no estimate for " + term + ". " + e.getMessage());
          }
        });
    return Map.of(Estimates.TABLE, results.toTable());
  }

  private static LinearProblem problem(MteDesign design, Columns exogenous) {
    return LinearProblem.of(design.sample.outcome(), exogenous, Vcov.HC0)
        .sampled(design.sample.weights(), design.sampling.clusters())
        .absorbing(design.sample.common().effects());
  }

  private Estimate effect(LinearFit fit, int place) {
    int last = fit.kept().length - 1;
    if (fit.kept()[last] != place) {
      throw new EstimationException(
          "The choice is collinear with the terms of the outcome equation.");
    }
    return Estimate.of(fit.coefficients()[last] / years, fit.standardErrors()[last] / years);
  }
}
