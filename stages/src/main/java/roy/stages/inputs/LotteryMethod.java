package roy.stages.inputs;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.Resampled;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.options.Setting;
import roy.stages.report.Sheet;

/** Plans the analysis of an offer that is random within strata: a lottery, or an experiment. */
final class LotteryMethod implements Method {
  @Inject
  LotteryMethod() {}

  @Override
  public String name() {
    return "lottery";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    options.require("outcomes");
    Stream.of("outcomes", "strata", "balance", "controls")
        .forEach(key -> planner.uses(options, key, options.texts(key)));
    SurveyDesign survey = planner.survey();
    FitLottery fit =
        new FitLottery(
            options.texts("outcomes"),
            planner.requiredColumn("offer"),
            planner.column("treatment"),
            options.texts("strata"),
            options.texts("controls"),
            options.texts("balance"),
            survey);
    String control =
        options.items("control").stream()
            .map(Setting::value)
            .map(
                value ->
                    value instanceof Number number
                        ? Numbers.exact(number.doubleValue())
                        : value.toString())
            .findFirst()
            .orElse("");
    Step step = Resampled.plan(planner, "", control.isEmpty() ? fit : new FitArms(fit, control), 0);
    int permutations = (int) options.integer("permutations", 0, 0, 100_000);
    if (permutations > 0) {
      planner.estimate(
          "permutations",
          Phase.FIRST_STAGE,
          new PermuteOffers(new PermuteOffers.Draw(fit, control), permutations),
          step.inputs());
    }
    planner.aggregates().countedApart(new LotteryCells(fit));
    String first = fit.outcomes().isEmpty() ? "" : fit.outcomes().get(0);
    String errors =
        survey.errorsNote("Robust standard errors")
            + (fit.strata().isEmpty()
                ? ""
                : " Each regression has an effect for each "
                    + String.join(" by ", fit.strata())
                    + ".");
    planner
        .audit()
        .headline("itt", "", "Effect of the offer on ")
        .headline("complier_effect", "", "Effect for compliers on ");
    planner.describeErrors(errors);
    Sheet.Item permuted =
        Sheet.Title.of(
                "randomisation",
                "P-values by randomisation inference",
                "From "
                    + Numbers.count(permutations)
                    + " new draws of the offer, within strata. Whole clusters are drawn if the offer never differs within one.")
            .table(PermuteOffers.GROUP, PermuteOffers.GROUP + "_")
            .headed("p-value", "");
    planner.present(
        "Random offers: " + planner.name(),
        !control.isEmpty()
            ? Sheet.of(ofArms(first, errors, survey, permuted))
            : Sheet.of(
                List.of(
                    new Sheet.Finding("The offer changes {|" + first + "} by {itt|" + first + "}."),
                    new Sheet.Finding(
                        "For compliers, a unit of the treatment ({|"
                            + fit.treatment()
                            + "}) changes it by {complier_effect|"
                            + first
                            + "}."),
                    Sheet.Title.of("effects", "Effects of the offer", errors, survey.weightsNote())
                        .table(
                            "control_mean",
                            "itt",
                            "first_stage",
                            "complier_effect",
                            "complier_control_mean",
                            "rows")
                        .headed(
                            "Mean without offer",
                            "Intention to treat",
                            "First stage",
                            "Effect on compliers",
                            "Compliers' untreated mean",
                            "Rows"),
                    Sheet.Title.of(
                            "balance",
                            "Balance of covariates",
                            errors,
                            "The test that none of them predicts the offer has p = {tests|balance_p}.")
                        .table("balance_mean", "balance")
                        .headed("Mean without offer", "Difference with it"),
                    Sheet.Title.of(
                            "attrition",
                            "Missing outcomes",
                            errors,
                            "The bounds trim the arm with more outcomes, with both arms weighted to the same mix of strata (Lee 2009). They use no controls.")
                        .table("attrition_mean", "attrition", "trimmed_lower", "trimmed_upper")
                        .headed(
                            "Share missing without offer",
                            "Difference with it",
                            "Lower bound of the effect",
                            "Upper bound"),
                    permuted)),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  private static List<Sheet.Item> ofArms(
      String first, String errors, SurveyDesign survey, Sheet.Item permuted) {
    return List.of(
        new Sheet.Finding(
            "The test that no arm changes {|" + first + "} has p = {joint_itt_p|" + first + "}."),
        Sheet.Title.of("effects", "Effects of each arm's offer", errors, survey.weightsNote())
            .table("control_mean", "itt_", "joint_itt_p", "rows")
            .headed("Control mean", "", "Joint p-value", "Rows"),
        Sheet.Title.of("first-stage", "First stages, each against the control alone", errors)
            .table("first_stage_"),
        Sheet.Title.of("compliers", "Effects on each arm's compliers", errors)
            .table("complier_effect_"),
        Sheet.Title.of("balance", "Balance of covariates: each arm less the control", errors)
            .table("balance_", "joint_balance_p")
            .headed("", "Joint p-value"),
        Sheet.Title.of("attrition", "Shares of missing outcomes: each arm less the control", errors)
            .table("attrition_", "joint_attrition_p")
            .headed("", "Joint p-value"),
        Sheet.Title.of("bounds", "Lee's (2009) bounds, each against the control alone")
            .table("trimmed_"),
        permuted);
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 4000
        covariates = { income = {}, draw = {}, keen = {}, u = {} }
        """,
        """
        # The odds differ by lottery, and so do its applicants.
        [sample.applicants]
        sql = '''
        select income, id % 4 as lottery, draw > 0.4 * lottery - 0.6 as won, keen + 2 * won::integer > 1 as attends,
          0.3 * attends::integer + 0.2 * keen + 0.3 * income + 0.5 * lottery + 0.7 * u as score
        from analysis'''

        [model.voucher]
        method = "lottery"
        sample = "applicants"
        outcomes = ["score"]
        offer = "won"
        treatment = "attends"
        strata = ["lottery"]
        balance = ["income"]
        truth = { itt.score = 0.2048, first_stage.score = 0.6827, complier_effect.score = 0.3, balance.income = 0 }
        """);
  }
}
