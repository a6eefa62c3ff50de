package roy.stages.factor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.factor.Period;
import roy.econometrics.factor.YearlyShocks;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.options.Options;

/**
 * How outcomes that are present values of log earnings turn into money.
 *
 * @param ages the first and last of each such outcome; none if there are no money tables
 * @param scale what the present values are divided by
 * @param persistence that of the yearly shocks whose sum is a period's, or NaN if their process is
 *     estimated
 */
record Valuation(
    Map<String, List<Integer>> ages, double discountRate, double scale, double persistence)
    implements Serializable {
  /**
   * Whether log earnings vary within a period as in the panel, independently by age, or not at all.
   */
  enum Shocks {
    ESTIMATED(Double.NaN),
    ANNUAL(0),
    PERIOD(1);

    private final double persistence;

    Shocks(double persistence) {
      this.persistence = persistence;
    }
  }

  private static final int OLDEST = 120;

  static Valuation read(Options options, Map<String, Options> outcomes) {
    Map<String, List<Integer>> ages = new TreeMap<>();
    outcomes.forEach(
        (name, table) -> readAges(table, ages.values()).ifPresent(range -> ages.put(name, range)));
    outcomes.forEach(
        (name, table) -> {
          double weight = table.flag("binary", false) ? 0 : table.number("weight", 1);
          if (table.has("ages") ? weight != 1 : !ages.isEmpty() && weight != 0) {
            table.error(
                "",
                "must either have ages and a weight of 1, or be binary or have a weight of 0, as the total is a present value of log earnings.");
          }
        });
    if (ages.isEmpty()) {
      Stream.of("discount_rate", "scale", "shocks", "persistence", "money_cost")
          .forEach(key -> options.noEffect(key, "no outcome has ages"));
    }
    return new Valuation(
        ages,
        options.number(
            "discount_rate",
            0.03,
            rate -> rate >= 0 && rate < 1,
            "a rate from 0 to 1, such as 0.03"),
        options.positive("scale", 1),
        persistence(options));
  }

  private static double persistence(Options options) {
    boolean panel = options.has("earnings");
    Shocks shocks = options.choice("shocks", panel ? Shocks.ESTIMATED : Shocks.ANNUAL);
    if (shocks == Shocks.ESTIMATED && !panel) {
      options.error(
          "shocks", "can be estimated only from a panel. Give earnings, or a persistence.");
    }
    if (options.has("shocks") && options.has("persistence")) {
      options.error("persistence", "cannot stand beside shocks. Keep one of them.");
    }
    return options.number(
        "persistence", shocks.persistence, rho -> rho >= 0 && rho <= 1, "a number from 0 to 1");
  }

  private static Optional<List<Integer>> readAges(Options table, Collection<List<Integer>> others) {
    List<Double> range = table.numbers("ages");
    if (!table.has("ages")) {
      return Optional.empty();
    }
    if (range.size() != 2
        || range.get(0) > range.get(1)
        || range.stream().anyMatch(a -> a != Math.rint(a) || a < 0 || a > OLDEST)) {
      table.error("ages", "must be a first and a last age, such as [19, 29].");
      return Optional.empty();
    }
    if (others.stream()
        .anyMatch(other -> other.get(0) <= range.get(1) && range.get(0) <= other.get(1))) {
      table.error("ages", "overlap those of another outcome.");
    }
    return Optional.of(range.stream().map(Double::intValue).toList());
  }

  /** The age to which everything is discounted. */
  int firstAge() {
    return ages.values().stream().mapToInt(range -> range.get(0)).min().orElseThrow();
  }

  int lastAge() {
    return ages.values().stream().mapToInt(range -> range.get(1)).max().orElseThrow();
  }

  /** The part of a series by age, from the first age on, that falls in a period. */
  double[] within(List<Integer> range, double[] byAge) {
    return Arrays.copyOfRange(byAge, range.get(0) - firstAge(), range.get(1) - firstAge() + 1);
  }

  double[] discounts(List<Integer> range) {
    return within(
        range,
        Vectors.generate(
            lastAge() - firstAge() + 1, years -> StrictMath.pow(1 + discountRate, -years)));
  }

  /** Without the profiles of the first stage, log earnings are flat within each period. */
  List<Period> periods(FactorDesign design, StageContext context) {
    List<Period> periods = new ArrayList<>();
    new TreeMap<>(ages)
        .forEach(
            (name, range) -> {
              double[] discounts = discounts(range);
              double[][] profiles = new double[design.model.levels()][discounts.length];
              for (int level = 0;
                  level < profiles.length && context.has(ImputeEarnings.PROFILES);
                  level++) {
                double[] own =
                    within(
                        range,
                        context
                            .input(ImputeEarnings.PROFILES)
                            .numbers(ImputeEarnings.profile(level)));
                double mean = Vectors.mean(own, discounts);
                profiles[level] = Vectors.map(own, value -> value - mean);
              }
              periods.add(
                  new Period(
                      design.spec.place(name),
                      discounts,
                      profiles,
                      scale,
                      IntStream.range(0, profiles.length)
                          .mapToObj(level -> shocks(name, level, context))
                          .toList()));
            });
    return periods;
  }

  private YearlyShocks shocks(String period, int level, StageContext context) {
    return Double.isNaN(persistence)
        ? ImputeEarnings.shocks(
            Estimates.from(context.input(ImputeEarnings.PROCESSES)), period, level)
        : YearlyShocks.summing(persistence);
  }
}
