package roy.stages.regression;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.stages.contract.Phase;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.ListResiduals;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.report.Sheet;

/** Plans quantile regressions. */
final class QuantileMethod implements Method {
  @Inject
  QuantileMethod() {}

  @Override
  public String name() {
    return "quantile";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.plainFormula("formula");
    SurveyDesign survey = planner.survey();
    List<Double> quantiles =
        options.has("quantiles")
            ? options.numbers("quantiles").stream().distinct().toList()
            : List.of(0.5);
    if (quantiles.isEmpty()
        || quantiles.stream().anyMatch(quantile -> !(quantile > 0 && quantile < 1))) {
      options.error("quantiles", "must be numbers between 0 and 1.");
    }
    if (formula.isEmpty()) {
      return Model.BROKEN;
    }
    FitQuantileLines fit = new FitQuantileLines(formula.get(), survey, quantiles);
    planner.estimate(
        "",
        Phase.FIRST_STAGE,
        fit,
        Map.of(
            Sample.DATA,
            planner
                .sample()
                .data()
                .only(
                    Stream.concat(formula.get().columns().stream(), survey.columns().stream())
                        .toList())));
    if (quantiles.size() == 1) {
      ListResiduals.offer(planner, fit);
    }
    planner.describeErrors(survey.errorsNote("Robust standard errors"));
    planner.audit().headline(FitRegression.COEFFICIENTS, "", "");
    String which =
        (quantiles.size() == 1 ? "the quantile " : "the quantiles ")
            + quantiles.stream().map(Numbers::exact).collect(Collectors.joining(", "));
    planner.present(
        "Quantile regression: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "The regression of {|"
                        + formula.get().outcome().name()
                        + "} is fitted at "
                        + which
                        + ", on {fit|n} rows."),
                Sheet.Title.of(
                        "coefficients",
                        "Coefficients at " + which,
                        planner.errorsNote(),
                        survey.weightsNote())
                    .table(FitRegression.COEFFICIENTS, FitRegression.COEFFICIENTS + "_")
                    .headed("Estimate", ""))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 3000
        covariates = { educ = { mean = 13, sd = 2.5, min = 6, max = 20 }, u = {} }
        """,
        """
        # Schooling spreads wages out, so its return rises with the quantile.
        [sample.workers]
        sql = "select educ, 1 + 0.08 * educ + 0.03 * educ * u as lwage from analysis"

        [model.wages]
        method = "quantile"
        sample = "workers"
        formula = "lwage ~ educ"
        quantiles = [0.1, 0.5, 0.9]
        test = "coefficients_q90.educ = coefficients_q10.educ"
        truth = { coefficients_q10.educ = 0.04155, coefficients_q50.educ = 0.08, coefficients_q90.educ = 0.11845 }
        """);
  }
}
