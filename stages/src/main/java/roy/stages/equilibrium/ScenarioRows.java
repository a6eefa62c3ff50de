package roy.stages.equilibrium;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import roy.data.Numbers;
import roy.econometrics.equilibrium.Scenario;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;

/** The estimates of a path and of its steady state. */
final class ScenarioRows {
  static final String BASELINE = "baseline";
  static final String PARTIAL = "partial";
  static final String GENERAL = "general";
  static final String STEADY = "_steady_state";
  static final String WELFARE = "welfare_";

  /** For log prices. */
  private static final double ARRIVED = 1e-3;

  private ScenarioRows() {}

  private static Map<String, Double> measures(Split split, Scenario scenario, int year) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("enrolment", scenario.enrolment(year));
    for (int sex = 0; sex < 2 && split.sexes() == 2; sex++) {
      values.put("enrolment_" + split.sex(sex), scenario.enrolment(sex, year));
    }
    double[] prices = Elementary.exp(scenario.prices().at(year));
    Scenario.Inequality inequality = scenario.inequality(year);
    values.put("price_high_school", prices[0]);
    values.put("price_college", prices[1]);
    values.put("premium", inequality.premium());
    values.put("sd_log_wage", Math.sqrt(inequality.logWageVariance()));
    values.put("working", inequality.working());
    values.put("hours", inequality.hours());
    values.put("tax_rate", 1 - prices[2]);
    return values;
  }

  static void put(
      Estimates rows,
      String name,
      Split split,
      Scenario path,
      Scenario steady,
      Consumer<String> warnings) {
    measures(split, steady, steady.first())
        .forEach((measure, value) -> rows.put(name + STEADY, measure, value));
    for (int year = path.first(); year <= path.last(); year++) {
      String term = Integer.toString(year);
      measures(split, path, year)
          .forEach((measure, value) -> rows.put(name + "." + measure, term, value));
    }
    double gap =
        Vectors.max(
            Vectors.map(
                Vectors.plus(path.prices().at(path.last()), -1, steady.prices().at(steady.last())),
                Math::abs));
    rows.put(SolveEquilibrium.SOLVER, name + "_gap_to_steady_state", gap);
    if (gap > ARRIVED) {
      warnings.accept(
          "The "
              + name
              + " path ends "
              + Numbers.significant(gap, 2)
              + " from its steady state in log prices. Raise years; with myopic choices it may also cycle.");
    }
  }
}
