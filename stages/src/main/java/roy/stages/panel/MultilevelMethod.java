package roy.stages.panel;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roy.econometrics.regression.Inference;
import roy.stages.audit.FittedTruth;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.Resampled;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/** Plans a model with random effects for groups, and for groups of those. */
final class MultilevelMethod implements Method {
  private static final Glossary VARIANCES =
      Glossary.of(
          "residual",
          "Residual",
          "([^:,()]+),[^:]+:(.+)",
          "By @1: covariance of the intercept and the slope of @2",
          "([^:,()]+):(.+),\\1:(.+)",
          "By @1: covariance of the slopes of @2 and @3",
          "([^:]+):(.+)",
          "By @1: slope of @2",
          "(.+)",
          "By @1: intercept");

  @Inject
  MultilevelMethod() {}

  @Override
  public String name() {
    return "multilevel";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.plainFormula("formula");
    FitMultilevel.Estimator estimator = options.choice("estimator", FitMultilevel.Estimator.REML);
    boolean moments = estimator == FitMultilevel.Estimator.SWAMY_ARORA;
    SurveyDesign survey = planner.survey();
    if (!survey.weights().isEmpty() || (!moments && !survey.cluster().isEmpty())) {
      options.error(
          survey.weights().isEmpty() ? "cluster" : "weights",
          "cannot be used: the likelihood takes the groups to be a simple random sample.");
    }
    List<String> groups = options.texts("groups");
    planner.uses(options, "groups", groups);
    if (groups.isEmpty() || groups.size() > (moments ? 1 : 2)) {
      options.error(
          "groups",
          moments
              ? "must name one column."
              : "must name one column or two, with the smaller groups first.");
    }
    Options slopes = options.table("slopes");
    List<Formula> random =
        groups.stream()
            .map(
                group ->
                    !moments && slopes.has(group)
                        ? slopes.parsed(group, Formula::parseTerms)
                        : Optional.<Formula>empty())
            .map(own -> own.orElse(Formula.parseTerms("1")))
            .toList();
    random.forEach(own -> planner.uses(options, "slopes", own.regressorColumns()));
    boolean effects = !moments && options.flag("effects", false);
    Inference.Correction correction =
        moments
            ? options.choice("cluster_correction", Inference.Correction.NESTED)
            : Inference.Correction.NESTED;
    formula
        .map(f -> new FitMultilevel(f, groups, random, estimator, effects, survey, correction))
        .ifPresent(
            fit -> {
              Step step = Resampled.plan(planner, "", fit, 0);
              planner
                  .audit()
                  .headline(FitRegression.COEFFICIENTS, "", "")
                  .headline(FitMultilevel.VARIANCES, "", "Variance: ")
                  .drawFrom(
                      AuditOffer.ONLY_FIT,
                      "the fitted coefficients and variances",
                      new DrawMultilevel(fit),
                      Map.of(Estimates.TABLE, step.table(Estimates.TABLE)))
                  .judgeAll(
                      FittedTruth.of(FitRegression.COEFFICIENTS + "|" + FitMultilevel.VARIANCES));
            });
    planner.present(
        "Random effects: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "The groups account for {fit|intraclass%} of the variance that the regressors leave"
                        + (options.has("slopes")
                            ? ", where the random slopes' terms are at their means."
                            : ".")),
                Sheet.Title.of(
                        "coefficients",
                        "Fixed coefficients, by "
                            + (moments ? "Swamy and Arora's GLS" : estimator.name()),
                        survey.errorsNote("Standard errors at the estimated variances"),
                        "There are {fit|n} rows.",
                        "The log-likelihood is {fit|loglik}.")
                    .table(FitRegression.COEFFICIENTS),
                Sheet.Title.of("variances", "Variances of the random effects")
                    .table(FitMultilevel.VARIANCES)
                    .worded(VARIANCES))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 6000
        covariates = { ses = {}, u = {}, v = {}, w = {} }
        """,
        """
        [sample.pupils]
        sql = '''
        select ses, (id - 1) // 20 as class, (id - 1) // 100 as school,
          0.3 * ses + u + 0.3 * first(v) over (partition by class order by id) + 0.4 * first(w) over (partition by school order by id) as score
        from analysis order by id'''

        [model.scores]
        method = "multilevel"
        sample = "pupils"
        formula = "score ~ ses"
        groups = ["class", "school"]       # the smaller first
        # slopes = { school = "ses" }
        # estimator = "ml"                 # "reml" by default
        truth.coefficients = { "(Intercept)" = 0, ses = 0.3 }
        """);
  }
}
