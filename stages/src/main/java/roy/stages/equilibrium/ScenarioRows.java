package roy.stages.equilibrium;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  static final String UNFUNDED = "unfunded";

  /** Before the name of a scenario: its steady state less the baseline's. */
  static final String CHANGE = "change_";

  static final String GAP = "_gap_to_steady_state";
  static final String STEADY = "_steady_state";
  static final String WELFARE = "welfare_";

  /** A path has settled if its log prices stay this near the steady state's in its last years. */
  static final double ARRIVED = 0.005;

  private static final int LAST_YEARS = 20;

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

  static Estimates steady(String name, Split split, Scenario steady) {
    Estimates rows = new Estimates();
    measures(split, steady, steady.first())
        .forEach((measure, value) -> rows.put(name + STEADY, measure, value));
    return rows;
  }

  /** Who has each schooling in the baseline and keeps it, and then everyone of that sex. */
  static List<String> welfareGroups(Split split, int sex) {
    return Stream.of(split.name(sex, 0), split.name(sex, 1), split.sex(sex))
        .map(group -> WELFARE + group)
        .toList();
  }

  /** A policy's steady state, with its gains in welfare and its changes from the baseline's. */
  static Estimates steadyAgainst(Scenario baseline, String name, Split split, Scenario steady) {
    Estimates rows = steady(name, split, steady);
    measures(split, baseline, baseline.first())
        .forEach(
            (measure, before) ->
                rows.put(CHANGE + name, measure, rows.value(name + STEADY, measure) - before));
    IntStream.range(0, split.sexes())
        .forEach(
            sex ->
                rows.put(
                    name + STEADY,
                    welfareGroups(split, sex),
                    steady.welfare(baseline, sex, baseline.first())));
    return rows;
  }

  /** Adds a path, and how far it ends from its steady state. */
  static void put(
      Estimates rows,
      String name,
      Split split,
      Scenario path,
      Scenario steady,
      Consumer<String> warnings) {
    for (int year = path.first(); year <= path.last(); year++) {
      String term = Integer.toString(year);
      measures(split, path, year)
          .forEach((measure, value) -> rows.put(name + "." + measure, term, value));
    }
    double gap =
        IntStream.rangeClosed(Math.max(path.first(), path.last() - LAST_YEARS + 1), path.last())
            .mapToDouble(
                year ->
                    Vectors.max(
                        Vectors.map(
                            Vectors.plus(
                                path.prices().at(year), -1, steady.prices().at(steady.last())),
                            Math::abs)))
            .max()
            .orElseThrow();
    rows.put(SolveEquilibrium.SOLVER, name + GAP, gap);
    if (gap > ARRIVED) {
      warnings.accept(
          "The "
              + name
              + " path has not settled: in its last "
              + LAST_YEARS
              + " years it is up to "
              + Numbers.significant(gap, 2)
              + " from its steady state in log prices. Raise years; with myopic choices it may also cycle.");
    }
  }
}
