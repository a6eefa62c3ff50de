package roy.stages.inputs;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import roy.data.Table;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Span;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.Resampled;
import roy.stages.linear.SampleEstimator;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/**
 * Plans Altonji, Elder and Taber's (2005) measure of how much selection it would take to explain an
 * estimate.
 */
final class SensitivityMethod implements Method {
  private static final Glossary WORDS =
      Glossary.of(
          "raw",
          "Effect without controls",
          "controlled",
          "Effect with controls",
          "bias",
          "Bias under equal selection",
          "ratio",
          "Ratio of that effect to the bias");

  /** The first regressor is the treatment, and the others are what is observed. */
  record Fit(Formula formula, SurveyDesign survey) implements SampleEstimator {
    @Override
    public List<String> required() {
      return formula.columns();
    }

    @Override
    public BiFunction<double[], Consumer<String>, Estimates> prepare(
        ModelSample sample, Consumer<String> warnings) {
      Table table = sample.table();
      double[] y = formula.outcome().values(table);
      double[] treated = formula.firstTerm().orElseThrow().values(table);
      Columns x =
          Design.of(formula.laterTerms(), List.of(), true, table)
              .independent(table, warnings)
              .evaluate(table);
      return (weights, later) -> {
        double[] roots = Vectors.map(weights, Math::sqrt);
        Span observed = Span.of(x.scaleRows(roots), new double[x.width()]);
        Span constant = observed.first(1);
        double[] unseen = observed.residual(Vectors.product(y, roots));
        double[] index = Vectors.plus(constant.residual(Vectors.product(y, roots)), -1, unseen);
        double[] centred = constant.residual(Vectors.product(treated, roots));
        double[] net = observed.residual(centred);
        double estimate = Vectors.dot(net, unseen) / Vectors.dot(net, net);
        double bias =
            Vectors.dot(centred, index)
                / Vectors.dot(index, index)
                * Vectors.dot(unseen, unseen)
                / Vectors.dot(net, net);
        return new Estimates()
            .put(
                "sensitivity",
                List.of("raw", "controlled", "bias", "ratio"),
                new double[] {
                  Vectors.dot(centred, Vectors.product(y, roots)) / Vectors.dot(centred, centred),
                  estimate,
                  bias,
                  estimate / bias
                });
      };
    }
  }

  @Inject
  SensitivityMethod() {}

  @Override
  public String name() {
    return "sensitivity";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.plainFormula("formula");
    SurveyDesign survey = planner.survey();
    int replicates = Resampled.replicates(options, survey, 200);
    if (formula.filter(f -> f.regressors().size() < 3).isPresent()) {
      options.error("formula", "needs the treatment, and then at least one control.");
    }
    formula.ifPresent(f -> Resampled.plan(planner, "", new Fit(f, survey), replicates));
    planner.audit().headline("sensitivity", "ratio", "Ratio of selection");
    planner.present(
        "Selection on unobservables: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "To explain all of the estimate of {sensitivity|controlled}, selection on what is not observed would have to be {sensitivity|ratio} times as strong as on what is."),
                Sheet.Title.of(
                        "sensitivity",
                        "Altonji, Elder and Taber's ratio",
                        "The bias is that of equal selection on both, if the treatment has no effect. A negative ratio means that such selection hides an effect.",
                        "Standard errors are from {fit|bootstrap} bootstrap replicates.")
                    .after("Section 5.6 of Meghir and Rivkin (2010)")
                    .table("sensitivity")
                    .worded(WORDS))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 5000
        covariates = { income = {}, drive = {}, luck = {} }
        """,
        """
        # The school has no effect, and people select on what is hidden as on what is seen.
        [sample.pupils]
        sql = "select income, 0.6 * income + 0.8 * drive as score, score + luck > 0 as private from analysis"

        [model.private_school]
        method = "sensitivity"
        sample = "pupils"
        formula = "score ~ private + income"     # the treatment comes first
        truth.sensitivity = { ratio = 1 }
        """);
  }
}
