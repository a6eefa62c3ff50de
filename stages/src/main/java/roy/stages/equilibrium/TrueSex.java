package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.Stream;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.equilibrium.Series;
import roy.econometrics.linalg.Vectors;
import roy.stages.options.Options;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/**
 * The true parameters of one sex in a simulated economy.
 *
 * @param homeTrend the coefficients of time and its square in the index of staying home
 * @param taste what a person's covariates add to the mean of their taste for college
 * @param earlierShares those with college, at even steps over the cohorts up to the first year
 * @param sizes those of cohorts, at even steps from the oldest to the last year
 */
record TrueSex(
    List<Group> groups,
    double hours,
    double priceResponse,
    List<Double> homeTrend,
    double tasteDeviation,
    LinearIndex taste,
    List<Double> earlierShares,
    List<Double> sizes)
    implements Serializable {
  record Group(
      LinearIndex wage,
      LinearIndex home,
      double b,
      double sigma,
      double alpha,
      List<Double> points,
      List<Double> masses)
      implements Serializable {
    MassPoints abilities() {
      double[] shares = array(masses);
      return new MassPoints(array(points), Vectors.scaled(shares, 1 / Vectors.sum(shares)));
    }
  }

  static double[] array(List<Double> values) {
    return values.stream().mapToDouble(value -> value).toArray();
  }

  static TrueSex read(Options options, List<String> columns, Covariates covariates) {
    List<Group> groups =
        Stream.of("high_school", "college")
            .map(options::table)
            .map(
                table -> {
                  Group group =
                      new Group(
                          LinearIndex.read(table, "wage", columns),
                          LinearIndex.read(table, "home", columns),
                          table.number(FitWages.B, 0),
                          table.positive(FitWages.SIGMA, 0.4),
                          table.number(FitWages.ALPHA, -1),
                          list(table, "points", List.of(-0.3, 0.3), value -> true),
                          list(table, "masses", List.of(0.5, 0.5), value -> value >= 0));
                  if (group.points().size() != group.masses().size()) {
                    table.error("masses", "must have one number for each point.");
                  }
                  return group;
                })
            .toList();
    List<Double> trend = list(options, "home_trend", List.of(0.0, 0.0), value -> true);
    if (trend.size() != 2) {
      options.error("home_trend", "must have the coefficients of time and of its square.");
    }
    options.require("taste_sd");
    return new TrueSex(
        groups,
        options.positive("hours", 2000),
        options.positive("price_response", 1),
        trend,
        options.positive("taste_sd", 1),
        options.has("taste")
            ? LinearIndex.read(options, "taste", covariates)
            : new LinearIndex(Map.of()),
        list(options, "earlier_shares", List.of(0.4), share -> share > 0 && share < 1),
        list(options, "sizes", List.of(1000.0), size -> size > 0));
  }

  private static List<Double> list(
      Options options, String key, List<Double> fallback, DoublePredicate valid) {
    List<Double> values = options.has(key) ? options.numbers(key) : fallback;
    if (values.isEmpty() || !values.stream().allMatch(valid::test)) {
      options.error(key, "has no value, or one that is out of range.");
    }
    return values;
  }

  /** Straight lines through evenly spaced values. */
  static Series through(List<Double> knots, int first, int years) {
    return Series.of(
        first,
        years,
        year -> {
          double place = (year - first) * (knots.size() - 1.0) / (years - 1);
          return knots.get((int) place)
              + (place - Math.floor(place))
                  * (knots.get((int) Math.ceil(place)) - knots.get((int) place));
        });
  }
}
