package roy.stages.regression;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.econometrics.regression.Inference;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.Phase;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.FitStatistics;
import roy.stages.linear.ListResiduals;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.report.Sheet;

/** Plans a Poisson regression. */
final class PoissonMethod implements Method {
  private enum Errors {
    CLASSICAL,
    HC0,
    HC1
  }

  private enum Correction {
    NESTED,
    FULL,
    NONE
  }

  @Inject
  PoissonMethod() {}

  @Override
  public String name() {
    return "poisson";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.formula("formula", Formula::parseWithSlopes);
    SurveyDesign survey = planner.survey();
    Vcov vcov = Vcov.valueOf(options.choice("vcov", Errors.HC1).name());
    Inference.Correction correction =
        Inference.Correction.valueOf(
            options.choice("cluster_correction", Correction.NESTED).name());
    options.noEffect(
        survey.cluster().isEmpty() ? "cluster_correction" : "vcov",
        survey.cluster().isEmpty() ? "the errors are not clustered" : "cluster is set");
    String offset = options.has("offset") ? planner.term("offset").map(Term::name).orElse("") : "";
    if (formula.isEmpty()) {
      return Model.BROKEN;
    }
    if (!formula.get().endogenous().isEmpty()) {
      options.error("formula", "cannot have instruments.");
    }
    FitPoisson fit =
        new FitPoisson(
            formula.get(),
            survey,
            vcov,
            correction,
            offset,
            FitStatistics.arms(planner.interest()));
    planner.estimate(
        "",
        Phase.FIRST_STAGE,
        fit,
        Map.of(
            Sample.DATA,
            planner
                .sample()
                .data()
                .only(Stream.concat(fit.columns().stream(), survey.columns().stream()).toList())));
    ListResiduals.offer(planner, fit);
    planner.describeErrors(
        survey.errorsNote(
            vcov == Vcov.CLASSICAL
                ? "Standard errors from the information"
                : "Robust standard errors"));
    planner.audit().headline(FitRegression.COEFFICIENTS, "", "");
    planner.present(
        "Poisson regression: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "The Poisson regression of {|"
                        + formula.get().outcome().name()
                        + "} has a log-likelihood of {fit|loglik} on {fit|n} rows."),
                Sheet.Title.of(
                        "coefficients",
                        "Coefficients of the log mean",
                        planner.errorsNote(),
                        survey.weightsNote(),
                        formula.get().fixedEffects().isEmpty()
                            ? ""
                            : formula.get().fixedEffects().stream()
                                .map(set -> String.join(" by ", set))
                                .collect(Collectors.joining(", ", "Fixed effects: ", ".")))
                    .table(FitRegression.COEFFICIENTS))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 3000
        covariates = { tutored = { share = 0.4 }, u = {} }
        """,
        """
        [sample.pupils]
        sql = '''
        select tutored, id % 50 as school, exp(1 + 0.01 * school - 0.3 * tutored + 0.5 * u) as days_absent
        from analysis'''

        [model.absence]
        method = "poisson"
        sample = "pupils"
        formula = "days_absent ~ tutored | school"
        terms = "tutored"
        truth.coefficients = { tutored = -0.3 }
        """);
  }
}
