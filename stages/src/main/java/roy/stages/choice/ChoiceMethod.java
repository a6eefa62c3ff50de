package roy.stages.choice;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import roy.stages.audit.FittedTruth;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.Resampled;
import roy.stages.linear.SampleEstimator;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Presentation;
import roy.stages.report.Sheet;

/** Plans a model of a discrete choice. */
final class ChoiceMethod implements Method {
  private static final Glossary SPREAD =
      Glossary.of(
          "mean", "Mean", "sd", "Std. dev.", "p(\\d+)", "Percentile $1", "median", "Median");

  @Inject
  ChoiceMethod() {}

  @Override
  public String name() {
    return "choice";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.plainFormula("formula");
    SurveyDesign survey = planner.survey();
    ChoiceModel.Kind kind = options.choice("model", ChoiceModel.Kind.LOGIT);
    boolean robust = options.flag("robust", false);
    if (!survey.columns().isEmpty()) {
      options.noEffect("robust", "weights and clusters have robust errors anyway");
    }
    ClusterCorrection correction = options.choice("cluster_correction", ClusterCorrection.CLUSTERS);
    if (survey.cluster().isEmpty()) {
      options.noEffect("cluster_correction", "the errors are not clustered");
    }
    String errors =
        survey.errorsNote(
            robust ? "Robust standard errors" : "Standard errors from the observed information");
    List<Sheet.Item> items =
        new ArrayList<>(
            List.of(
                new Sheet.Finding(
                    "The "
                        + Presentation.words(kind.name().toLowerCase(Locale.ROOT))
                        + " has a log-likelihood of {fit|loglik} on {fit|n} rows."),
                Sheet.Title.of("coefficients", "Coefficients", errors, survey.weightsNote())
                    .table(ChoiceModel.COEFFICIENTS, ChoiceModel.COEFFICIENTS + "_")
                    .headed("Estimate", "")));
    if (kind == ChoiceModel.Kind.CONDITIONAL_LOGIT) {
      String id = planner.requiredColumn("id");
      String price = planner.column("price");
      List<String> valued = options.texts("willingness_to_pay");
      if (price.isEmpty() != valued.isEmpty()) {
        options.error(
            price.isEmpty() ? "willingness_to_pay" : "price",
            "needs both price and willingness_to_pay.");
      }
      formula.ifPresent(
          f ->
              Stream.concat(valued.stream(), Stream.of(price).filter(name -> !name.isEmpty()))
                  .forEach(
                      column ->
                          options.isOneOf("willingness_to_pay", column, f.regressorColumns())));
      formula
          .map(f -> new FitChoiceSets(f, survey, robust, correction, id, price, valued))
          .ifPresent(fit -> plan(planner, fit, new DrawChoiceSets(fit)));
      planner.audit().headline(ChoiceModel.COEFFICIENTS, "", "");
      valued.forEach(
          column ->
              planner
                  .audit()
                  .headline(
                      "willingness_" + column, "mean", "Mean willingness to pay for " + column));
      valued.forEach(
          column ->
              items.add(
                  new Sheet.Finding(
                      "The mean willingness to pay for one more unit of {|"
                          + column
                          + "} is {willingness_"
                          + column
                          + "|mean}.")));
      items.add(
          Sheet.Title.of(
                  "willingness",
                  "Willingness to pay, over the choosers",
                  "The rise in {|"
                      + price
                      + "} that offsets one more unit, at the alternative that each chose. It takes the price to be unrelated to what is not seen of an alternative.")
              .table("willingness_")
              .worded(SPREAD));
    } else {
      formula
          .map(f -> new FitChoice(f, survey, kind, robust, correction))
          .ifPresent(fit -> plan(planner, fit, new DrawChoice(fit)));
      items.add(
          Sheet.Title.of(
                  "marginal-effects",
                  "Average marginal effects on the probabilities",
                  "For a dummy or a category, the change from its lowest value. Errors take the covariates as fixed.")
              .table(FitChoice.EFFECTS, FitChoice.EFFECTS + "_")
              .headed("Effect", ""));
    }
    planner.present("Choice: " + planner.name(), Sheet.of(items), Map.of());
    return Model.WITHOUT_POLICIES;
  }

  private static void plan(Planner planner, SampleEstimator fit, ReplicatedStage.Task draw) {
    Step step = Resampled.plan(planner, "", fit, 0);
    planner
        .audit()
        .drawFrom(
            AuditOffer.ONLY_FIT,
            "the fitted probabilities",
            draw,
            Map.of(Estimates.TABLE, step.table(Estimates.TABLE)))
        .judgeAll(FittedTruth.of("(coefficients|marginal_effects|willingness).*"));
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 3000
        covariates = { score = {}, urban = { share = 0.4 }, luck = {} }
        """,
        """
        [sample.students]
        sql = "select *, 0.8 * score + 0.4 * urban + luck > 0.3 as college from analysis"

        [model.college]
        method = "choice"
        sample = "students"
        model = "probit"          # "logit", "ordered_probit", "multinomial_logit" or "conditional_logit"
        formula = "college ~ score + urban"
        truth.coefficients = { "(Intercept)" = -0.3, score = 0.8, urban = 0.4 }
        """);
  }
}
