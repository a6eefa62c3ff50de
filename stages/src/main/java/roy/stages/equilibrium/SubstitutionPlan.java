package roy.stages.equilibrium;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Plans the CES step alone, from the table {@code ces}. */
final class SubstitutionPlan {
  private SubstitutionPlan() {}

  static void plan(Options table, Planner planner) {
    DemandTrend trend =
        new DemandTrend(
            table.text("year", "year"),
            table.numbers("kinks").stream().sorted().distinct().toList());
    boolean inLogRatios = table.has("premium") || table.has("supply") || table.has("group");
    if (inLogRatios) {
      table.require("premium");
      table.require("supply");
    }
    if (table.has("group")) {
      FitGroupSubstitution fit =
          new FitGroupSubstitution(
              trend,
              table.text("premium", ""),
              table.text("supply", ""),
              table.text("group", ""),
              table.text("aggregate", ""));
      if (fit.aggregate().isEmpty()) {
        table.noEffect("kinks", "without aggregate each year has its own effect");
      }
      add(fit, fit.columns(), table, planner);
      return;
    }
    FitSubstitution fit =
        new FitSubstitution(
            trend,
            table.texts(inLogRatios ? "premium" : "prices"),
            table.texts(inLogRatios ? "supply" : "supplies"),
            table.texts("instruments"),
            inLogRatios);
    if (fit.prices().size() < (inLogRatios ? 1 : 2)
        || fit.supplies().size() != fit.prices().size()
        || (!fit.instruments().isEmpty() && fit.instruments().size() != fit.prices().size())) {
      table.error(
          "",
          "needs prices and supplies for each of two or more skills, or a premium and a supply, and instruments for all of them or none.");
    }
    add(fit, fit.columns(), table, planner);
  }

  private static void add(Stage fit, List<String> columns, Options table, Planner planner) {
    Sample sample =
        (table.has("sample") ? planner.otherSample(table, "sample") : Optional.<Sample>empty())
            .orElse(planner.sample());
    planner.uses(sample, table, "", columns);
    planner.estimate(
        "ces", Phase.FIRST_STAGE, fit, Map.of(Sample.DATA, sample.data().only(columns)));
  }
}
