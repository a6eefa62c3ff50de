package roy.stages.equilibrium;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;

/** The trend in relative demand, whose pace changes after each of some years. */
record DemandTrend(String year, List<Double> kinks) implements Serializable {
  static final String TIME = "time";

  /** The years since the first, and those since each kink. */
  List<Column> columns(Table table) {
    double[] years = ModelSample.numbers(table, year);
    List<Column> columns =
        new ArrayList<>(
            List.of(Column.ofNumbers(TIME, Vectors.map(years, t -> t - Vectors.min(years)))));
    for (int k = 0; k < kinks.size(); k++) {
      double kink = kinks.get(k);
      if (!(kink > Vectors.min(years) && kink < Vectors.max(years))) {
        throw new DataException(
            "The kink in %s must lie between the first year, %s, and the last, %s.",
            Numbers.exact(kink),
            Numbers.exact(Vectors.min(years)),
            Numbers.exact(Vectors.max(years)));
      }
      columns.add(
          Column.ofNumbers(terms().get(k + 1), Vectors.map(years, t -> Math.max(0, t - kink))));
    }
    return columns;
  }

  List<String> terms() {
    return Stream.concat(
            Stream.of(TIME), IntStream.range(0, kinks.size()).mapToObj(k -> "kink" + k))
        .toList();
  }

  /**
   * Puts one series' trend and its changes, given the coefficient of each of the {@link #terms}.
   */
  void put(Estimates rows, String group, String series, Function<String, Estimate> coefficient) {
    rows.put(group, "trend_" + series, coefficient.apply(TIME));
    for (int k = 0; k < kinks.size(); k++) {
      rows.put(
          group,
          "kink_" + Numbers.exact(kinks.get(k)) + "_" + series,
          coefficient.apply(terms().get(k + 1)));
    }
  }
}
