package roy.stages.regression;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import roy.stages.audit.FittedTruth;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.FitStatistics;
import roy.stages.linear.LinearOptions;
import roy.stages.linear.ListResiduals;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/** Plans a linear equation. */
final class RegressionMethod implements Method {
  @Inject
  RegressionMethod() {}

  @Override
  public String name() {
    return "regression";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> parsed = planner.formula("formula", Formula::parseWithSlopes);
    SurveyDesign survey = planner.survey();
    if (parsed.isEmpty()) {
      options.abandon();
      return Model.BROKEN;
    }
    Formula formula = parsed.get();
    FitRegression fit =
        new FitRegression(
            formula,
            survey,
            LinearOptions.read(options, formula, survey),
            planner.isCell(),
            FitStatistics.arms(planner.interest()));
    if (!formula.slopes().isEmpty() && fit.options().effects()) {
      options.error("effects", "cannot be listed beside slopes by group.");
    }
    planner.describeErrors(fit.options().errorsNote(survey));
    ListResiduals.offer(planner, fit);
    List<String> columns =
        Stream.concat(formula.columns().stream(), survey.columns().stream()).toList();
    Step step =
        planner.estimate(
            "", Phase.FIRST_STAGE, fit, Map.of(Sample.DATA, planner.sample().data().only(columns)));
    planner
        .audit()
        .drawFrom(
            AuditOffer.ONLY_FIT,
            "the fitted equation",
            new DrawRegression(fit),
            Map.of(Estimates.TABLE, step.table(Estimates.TABLE)))
        .judgeAll(
            new FittedTruth(
                FitRegression.COEFFICIENTS,
                Map.of(FitRegression.WILD, FitRegression.COEFFICIENTS)));
    planner
        .sample()
        .simulatedBy(SimulateRegression.class)
        .ifPresent(
            source -> {
              Stage truth = new RegressionTruth((SimulateRegression) source.stage(), formula);
              planner.truth(
                  planner.add("truth", Phase.FIRST_STAGE, truth, Map.of()).table(Estimates.TABLE));
            });
    String kind = RegressionExhibits.estimator(formula, fit.options()) + ": ";
    planner.present(
        kind + planner.name(),
        subject -> new RegressionExhibits(subject, formula, survey, fit.options()),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Optional<Stage> simulator(Options options) {
    Covariates covariates = Covariates.read(options);
    return Optional.of(
        new SimulateRegression(
            covariates,
            options.text("outcome", "y"),
            LinearIndex.read(options, "coefficients", covariates),
            options.positive("sigma", 1)));
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 2000
        outcome = "lwage"
        sigma = 0.4
        covariates.educ = { mean = 13, sd = 2.5, min = 6, max = 20, round = true }
        covariates.exper = { mean = 10, sd = 4, min = 0 }
        coefficients = { "(Intercept)" = 1, educ = 0.08, exper = 0.05, "exper^2" = -0.001 }
        """,
        """
        [model.wages]
        method = "regression"
        sample = "analysis"
        # outcome ~ controls | fixed effects | endogenous ~ instruments; the later parts are optional.
        formula = "lwage ~ educ + exper + exper^2"
        terms = "educ"                # of interest: the findings quote them
        vcov = "hc1"                  # "classical", or "hc0" to "hc3"
        # cluster = ["school"]
        # weights = "weight"
        """);
  }
}
