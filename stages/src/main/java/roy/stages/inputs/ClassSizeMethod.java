package roy.stages.inputs;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.LinearOptions;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/**
 * Plans the effect of class size, with Maimonides' rule as its instrument, and Lazear's model for
 * its policies.
 */
final class ClassSizeMethod implements Method {
  private static final Glossary DISRUPTION =
      Glossary.of(
          "slope",
          "Effect of one more pupil",
          "orderly",
          "Share of time that a pupil is orderly",
          "time_for_learning",
          "Share of time left for learning",
          "effect",
          "Effect of the policy",
          "linear_effect",
          "Its effect at a constant slope",
          "size_change",
          "Change in class size");

  @Inject
  ClassSizeMethod() {}

  @Override
  public String name() {
    return "class_size";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    planner.aggregates().implied("disruption\\..*");
    Optional<Formula> parsed = options.parsed("formula", Formula::parse);
    String enrolment = planner.column("enrolment");
    SurveyDesign survey = planner.survey();
    int cap = (int) options.integer("cap", 40, 2, 1000);
    if (parsed
        .filter(
            f ->
                f.endogenous().size() != 1
                    || f.endogenous().get(0).atoms().size() != 1
                    || !f.endogenous().get(0).atoms().get(0).isColumn())
        .isPresent()) {
      options.error(
          "formula",
          "needs the column of class sizes as its one endogenous term, as in \"score ~ enrolment | size ~ rule\".");
    } else if (parsed.isPresent()) {
      Formula formula = parsed.get();
      FitClassSize fit =
          new FitClassSize(
              new FitRegression(formula, survey, LinearOptions.read(options, formula, survey)),
              enrolment,
              cap);
      planner.uses(options, "formula", fit.columns());
      Map<String, Input> data = Map.of(Sample.DATA, planner.sample().data().only(fit.columns()));
      planner.estimate("", Phase.FIRST_STAGE, fit, data);
      planner.present(
          "Class size: " + planner.name(),
          Sheet.of(
              List.of(
                  new Sheet.Finding(
                      "One more pupil in a class changes {|"
                          + formula.outcome().name()
                          + "} by {coefficients|"
                          + fit.size()
                          + "}. The first-stage F is {first_stage_f|"
                          + fit.size()
                          + "}."),
                  Sheet.Title.of(
                          "coefficients",
                          "Instrumental-variable estimates",
                          fit.regression().options().errorsNote(survey),
                          "There are {fit|n} rows.",
                          survey.weightsNote())
                      .table(FitRegression.COEFFICIENTS),
                  Sheet.Title.of(
                          "sawtooth",
                          "Class size by enrolment, and Maimonides' rule",
                          "The rule splits a grade into the fewest equal classes of at most "
                              + cap
                              + ".")
                      .figure(
                          enrolment,
                          fit.size(),
                          new Sheet.Curve("Mean size", FitClassSize.ACTUAL, Sheet.Style.LINE),
                          new Sheet.Curve(
                              "The rule", FitClassSize.PREDICTED, Sheet.Style.DASHED)))),
          Map.of());
      return (policy, next) -> planPolicy(policy, next, fit);
    }
    options.abandon();
    return Model.BROKEN;
  }

  private static void planPolicy(Options policy, Planner planner, FitClassSize fit) {
    policy.require("learning");
    if (policy.has("cap") == policy.has("change")
        || (policy.has("cap") && fit.enrolment().isEmpty())) {
      policy.error(
          "",
          "needs either a change in every class's size, or a new cap for a model with an enrolment.");
    }
    Disruption stage =
        new Disruption(
            fit,
            (int) policy.integer("cap", 0, 2, 1000),
            policy.number("change", 0),
            policy.positive("learning", 1),
            policy.number("dilution", 0, d -> d >= 0, "a number that is not negative"),
            planner.column("by"));
    Map<String, Input> data =
        Map.of(
            Sample.DATA,
            planner
                .sample()
                .data()
                .only(
                    Stream.concat(
                            fit.columns().stream(),
                            Stream.of(stage.by()).filter(by -> !by.isEmpty()))
                        .toList()));
    planner.estimate("", Phase.COUNTERFACTUAL, stage, data);
    planner.check("checks", CheckDisruption.of(stage), data);
    planner.audit().headline("disruption.", "effect", "Effect of the policy: ");
    planner.present(
        "Policy: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "Classes change by {disruption.all|size_change} pupils on average, and {|"
                        + fit.regression().formula().outcome().name()
                        + "} by {disruption.all|effect~}."),
                Sheet.Title.of(
                        "disruption",
                        "The policy in Lazear's model of disruption",
                        "A class of mean size is assumed to learn "
                            + Numbers.exact(stage.learning())
                            + ". Given that, the shares of time are those at which the model has the estimated slope.")
                    .after("Equations 59 to 61 of Meghir and Rivkin (2010)")
                    .table(Disruption.GROUP)
                    .worded(DISRUPTION))),
        Map.of());
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 3000
        covariates = { enrolment = { mean = 70, sd = 30, min = 8, round = true }, need = {}, u = {} }
        """,
        """
        # Classes that need more help are made smaller, so least squares finds that large classes do better.
        [sample.classes]
        sql = '''
        select enrolment, enrolment / ceil(enrolment / 40) - 2 * need as size,
          75 - 0.25 * size + 0.02 * enrolment - 4 * need + 3 * u as score
        from analysis'''

        [model.reading]
        method = "class_size"
        sample = "classes"
        formula = "score ~ enrolment | size ~ rule"     # the rule is made from enrolment and the cap
        enrolment = "enrolment"
        cap = 40
        truth.coefficients = { size = -0.25, enrolment = 0.02 }

        [policy.smaller]
        model = "reading"
        cap = 30
        learning = 15        # what a class of mean size learns, in points of the score
        """);
  }
}
