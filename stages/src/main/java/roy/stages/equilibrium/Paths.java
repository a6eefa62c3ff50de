package roy.stages.equilibrium;

import java.util.stream.IntStream;
import roy.econometrics.equilibrium.Series;
import roy.stages.estimates.Estimates;

/** Series as groups of estimates, whose terms are years. */
final class Paths {
  private Paths() {}

  static void put(Estimates rows, String group, Series series) {
    IntStream.rangeClosed(series.first(), series.last())
        .forEach(year -> rows.put(group, Integer.toString(year), series.at(year)));
  }

  static Series get(Estimates rows, String group) {
    return new Series(Integer.parseInt(rows.terms(group).get(0)), rows.values(group));
  }
}
