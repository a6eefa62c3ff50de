package roy.stages.selection;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import roy.stages.audit.FittedTruth;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.Resampled;
import roy.stages.method.AuditOffer;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/** Plans Heckman's model, in two steps and by maximum likelihood. */
final class SelectionMethod implements Method {

  @Inject
  SelectionMethod() {}

  @Override
  public String name() {
    return "selection";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> outcome = planner.plainFormula("outcome");
    Optional<Formula> selection = planner.plainFormula("selection");
    SurveyDesign survey = planner.survey();
    boolean plain = survey.columns().isEmpty();
    int replicates = Resampled.replicates(options, survey, plain ? 0 : 200);
    if (outcome.isEmpty() || selection.isEmpty()) {
      return Model.BROKEN;
    }
    Resampled.plan(
        planner,
        FitSelection.TWO_STEP,
        new FitSelection(outcome.get(), selection.get(), survey, false),
        replicates);
    FitSelection likelihood = new FitSelection(outcome.get(), selection.get(), survey, true);
    Step fitted = Resampled.plan(planner, FitSelection.LIKELIHOOD, likelihood, 0);
    planner
        .audit()
        .headline(FitSelection.LIKELIHOOD, "", "Maximum likelihood: ")
        .headline(FitSelection.LIKELIHOOD, "rho", "Maximum likelihood: correlation with selection")
        .headline(FitSelection.TWO_STEP, "", "Two steps: ")
        .drawFrom(
            AuditOffer.ONLY_FIT,
            "the maximum of its likelihood",
            new DrawSelection(likelihood),
            Map.of(Estimates.TABLE, fitted.table(Estimates.TABLE)))
        .judgeAll(
            new FittedTruth(
                FitSelection.LIKELIHOOD + ".*",
                Map.of(
                    FitSelection.TWO_STEP,
                    FitSelection.LIKELIHOOD,
                    FitSelection.TWO_STEP + FitSelection.SELECTION,
                    FitSelection.LIKELIHOOD + FitSelection.SELECTION)));
    UnaryOperator<String> own = name -> Term.apartFrom(outcome.get().termNames(), name);
    String errors =
        (replicates > 0
                ? "The two steps have bootstrap standard errors"
                : "The errors of the two steps allow for the estimated probit")
            + ", and maximum likelihood has "
            + (plain ? "those of the observed information." : "the sandwich.");
    planner.present(
        "Selection: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "The errors of selection and outcome have a correlation of {likelihood|"
                        + own.apply("rho")
                        + "}. The outcome is seen in {fit|selected} of {fit|n} rows."),
                Sheet.Title.of("outcome", "The outcome equation", errors, survey.weightsNote())
                    .table("ols", FitSelection.TWO_STEP, FitSelection.LIKELIHOOD)
                    .headed("Least squares", "Two steps", "Maximum likelihood")
                    .worded(
                        Glossary.of(
                            Pattern.quote(own.apply("lambda")),
                            "Inverse Mills ratio, ρσ",
                            Pattern.quote(own.apply("sigma")),
                            "Std. dev. of the error, σ",
                            Pattern.quote(own.apply("rho")),
                            "Correlation with selection, ρ")),
                Sheet.Title.of("selection", "The selection equation")
                    .table(
                        FitSelection.TWO_STEP + FitSelection.SELECTION,
                        FitSelection.LIKELIHOOD + FitSelection.SELECTION)
                    .headed("Probit", "Maximum likelihood"))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 3000
        covariates = { educ = { mean = 12, sd = 2 }, children = { share = 0.4 }, u = {}, v = {} }
        """,
        """
        [sample.women]
        sql = '''
        select *, 0.2 * educ - children + v > 1.6 as works,
          case when works then 1 + 0.1 * educ + 0.3 * v + 0.4 * u end as lwage
        from analysis'''

        [model.wages]
        method = "selection"
        sample = "women"
        outcome = "lwage ~ educ"
        selection = "works ~ educ + children"    # it needs a term that the outcome lacks
        truth.likelihood = { educ = 0.1, rho = 0.6, sigma = 0.5 }
        truth.two_step = { educ = 0.1, lambda = 0.3 }
        """);
  }
}
