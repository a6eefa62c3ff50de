package roy.stages.discontinuity;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roy.data.Table;
import roy.econometrics.discontinuity.Window;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.Resampled;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/** Plans a regression discontinuity. */
final class DiscontinuityMethod implements Method {
  private static final Glossary WORDS =
      Glossary.of("conventional", "Conventional", "robust", "Robust");

  @Inject
  DiscontinuityMethod() {}

  @Override
  public String name() {
    return "discontinuity";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Term> outcome = planner.term("outcome");
    String running = planner.requiredColumn("running");
    String treatment = planner.column("treatment");
    SurveyDesign survey = planner.survey();
    double bandwidth = options.positive("bandwidth", Double.NaN);
    FitDiscontinuity.Residuals residuals = options.choice("vcov", FitDiscontinuity.Residuals.HC1);
    if (residuals == FitDiscontinuity.Residuals.NN && !survey.cluster().isEmpty()) {
      options.error(
          "vcov", "cannot be \"nn\" with clusters, whose shared errors neighbours would remove.");
    }
    if (treatment.isEmpty() || options.has("bandwidth")) {
      options.noEffect(
          "bandwidth_for", treatment.isEmpty() ? "the design is sharp" : "bandwidth is set");
    }
    FitDiscontinuity fit =
        new FitDiscontinuity(
            outcome.map(Term::name).orElse(Term.INTERCEPT),
            running,
            options.number("cutoff", 0),
            treatment,
            bandwidth,
            options.positive("bias_bandwidth", bandwidth),
            residuals,
            options.choice("bandwidth_for", FitDiscontinuity.Target.OUTCOME),
            survey,
            options.choice("kernel", Window.TRIANGULAR),
            (int) options.integer("degree", 1, 0, 4),
            planner.controls(),
            options.choice("treated", FitDiscontinuity.Side.ABOVE),
            options.positive("bin_width", Double.NaN));
    planner.describeErrors(survey.errorsNote("Robust standard errors"));
    Resampled.plan(planner, "", fit, 0);
    planner.aggregates().counted(fit::peopleInBins);
    planner.aggregates().implied("\\w+\\.line\\..*");
    List<Sheet.Item> items =
        new ArrayList<>(
            List.of(
                new Sheet.Finding(
                    (treatment.isEmpty()
                            ? "The jump at the cut-off"
                            : "The effect on compliers at the cut-off")
                        + " is {effect|conventional}, and {effect|robust} after correcting its bias."),
                Sheet.Title.of(
                        "effect",
                        (fit.degree() == 1
                                ? "Local linear estimates"
                                : "Local polynomials of degree " + fit.degree())
                            + " at the cut-off",
                        "The robust estimate is corrected for bias, and its error allows for that; base intervals on it (Calonico, Cattaneo and Titiunik 2014).",
                        survey.errorsNote("Robust standard errors"),
                        fit.treated().sign() < 0
                            ? "Jumps are the side below the cut-off less the side above."
                            : "",
                        fit.controls().regressorColumns().isEmpty()
                            ? ""
                            : "Controls: "
                                + String.join(", ", fit.controls().regressorColumns())
                                + ".",
                        "The kernel is "
                            + Table.fold(fit.kernel().name()).replace("epan", "Epan")
                            + ", with a bandwidth of {fit|bandwidth}: {fit|n_below} rows below and {fit|n_above} above.",
                        "The log density jumps by {density|log_jump} (McCrary 2008).")
                    .table("effect", "first_stage", "reduced_form")
                    .worded(WORDS)));
    for (String kind : treatment.isEmpty() ? List.of("outcome") : List.of("outcome", "treatment")) {
      items.add(
          Sheet.Title.of(kind, "The " + kind + " round the cut-off", "Points are means in bins.")
              .figure(
                  running,
                  kind.equals("outcome") ? fit.outcome() : treatment,
                  new Sheet.Curve("Means", kind + ".bins", Sheet.Style.POINTS),
                  new Sheet.Curve("Line", kind + ".line.", Sheet.Style.LINE)));
    }
    items.add(
        Sheet.Title.of(
                "density",
                "The density round the cut-off",
                "The log density jumps by {density|log_jump} (McCrary 2008).")
            .figure(
                running,
                "Density",
                new Sheet.Curve("", FitDiscontinuity.DENSITY_BINS, Sheet.Style.POINTS)));
    planner
        .audit()
        .headline("effect", "robust", "Effect, corrected for bias")
        .headline("effect", "conventional", "Effect, conventional");
    planner.present("Discontinuity: " + planner.name(), Sheet.of(items), Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 8000
        covariates = { exam = { mean = 50, sd = 10 }, u = {}, v = {} }
        """,
        """
        [sample.applicants]
        sql = '''
        select exam, 2 * (exam >= 55)::integer - 1 + v > 0 as attends,
          0.03 * exam + 0.001 * (exam - 55) * abs(exam - 55) + 0.4 * attends::integer + 0.2 * v + 0.3 * u as score
        from analysis'''

        [model.school]
        method = "discontinuity"
        sample = "applicants"
        outcome = "score"
        running = "exam"
        cutoff = 55
        treatment = "attends"       # leave it out for a sharp design
        truth.effect = { robust = 0.4 }
        truth.first_stage = { robust = 0.6827 }
        truth.density = { log_jump = 0 }
        """);
  }
}
