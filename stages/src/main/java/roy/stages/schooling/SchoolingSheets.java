package roy.stages.schooling;

import java.util.List;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/** The sections of a dynamic model of schooling, and of a subsidy in it. */
final class SchoolingSheets {
  static final List<String> HEADINGS =
      List.of("Maximum likelihood", "Simulated moments", "Quasi-posterior");
  private static final Glossary RESULTS =
      Glossary.of(
          "ate_(.+)",
          "Average effect of $1",
          "att_(.+)",
          "Effect of $1 on its graduates",
          "naive_(.+)",
          "Naive difference for $1",
          "life_cycle_(.+)",
          "Life-cycle return to $1",
          "share_statutory",
          "Share with statutory school",
          "share_(.+)",
          "Share with $1",
          "mean_log_wage",
          "Mean log wage");
  private static final Glossary PARAMETERS =
      Glossary.of(
          "wage_(\\w+):experience_squared",
          "Wage, $1: experience squared / 100",
          "wage_(\\w+):(.+)",
          "Wage, $1: @2",
          "sigma_(.+)",
          "Wage, $1: std. dev. of the shock",
          "loading_(.+)",
          "Wage, $1: ability",
          "cost_(\\w+):(.+)",
          "Cost, $1: @2",
          "cost_loading_(.+)",
          "Cost, $1: the person's own cost",
          "terminal_(.+)",
          "Terminal value, $1: log multiple",
          "leisure_experience",
          "Utility at home: experience",
          "leisure_(.+)",
          "Utility at home, $1",
          "sd_leisure",
          "Utility at home: std. dev. of the shock",
          "sd_ability",
          "Std. dev. of ability",
          "sd_own_cost",
          "Std. dev. of the own cost, given ability",
          "ability_(\\d+)",
          "Type $1: ability",
          "own_cost_(\\d+)",
          "Type $1: own cost",
          "odds_(\\d+)",
          "Type $1: odds against type 1",
          "money_weight",
          "Weight of money");

  private SchoolingSheets() {}

  /** {@code age} is that of the returns, or 0 for the last. */
  static List<Sheet.Item> model(List<String> estimators, int age) {
    return List.of(
        new Sheet.Finding(
            "College adds {likelihood_returns|ate_college~} to log wages on average, and {likelihood_returns|att_college~} for graduates. A naive comparison gives {likelihood_returns|naive_college}."),
        Sheet.Title.of(
                "returns",
                "Returns to each level over the one before it",
                "Effects and differences are in log wages at "
                    + (age > 0 ? "age " + age : "the last age")
                    + ", for someone who has always worked.",
                "The life-cycle return is the mean gain in value from going on, net of costs, as a share of the value of stopping.")
            .after("Section 2.2 of Meghir and Rivkin (2010)")
            .table(estimators.stream().map(name -> name + Fitted.RETURNS).toArray(String[]::new))
            .headed(HEADINGS.toArray(String[]::new))
            .worded(RESULTS),
        Sheet.Title.of(
                "parameters",
                "The parameters",
                "Standard errors, or posterior deviations, are in parentheses. Costs are in deviations of their shocks.",
                "The moments' criterion is {fit|criterion} on {fit|criterion_df} degrees of freedom.")
            .table(estimators.toArray(String[]::new))
            .headed(HEADINGS.toArray(String[]::new))
            .worded(PARAMETERS));
  }

  static List<Sheet.Item> policy() {
    return List.of(
        new Sheet.Finding(
            "The subsidy changes the share with college by {change|share_college%~}, and that with statutory school alone by {change|share_statutory%~}."),
        Sheet.Title.of(
                "effects",
                "Schooling and wages under the subsidy",
                "At the maximum of the likelihood, with skill prices held fixed.")
            .table("baseline", "policy", "change")
            .worded(RESULTS));
  }
}
