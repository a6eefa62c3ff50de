package roy.stages.factor;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import roy.data.Numbers;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.factor.NetGains;
import roy.econometrics.factor.PotentialOutcomes;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;

/** The returns of one posterior draw: Tables 4 to 8, and the marginal treatment effect. */
final class ReturnRows {
  static final String UTILITY = "utility";
  static final String EARNINGS = "earnings";
  static final String EFFECTS = "gains.";
  static final String DECILES = "deciles.";
  static final double[] RESISTANCES = Vectors.generate(19, j -> (j + 1) / 20.0);

  private final PotentialOutcomes people;
  private final Comparison pair;
  private final List<double[]> weights;
  private final UnaryOperator<double[]> byResistance;
  private final Estimates rows;

  ReturnRows(
      PotentialOutcomes people,
      Comparison pair,
      UnaryOperator<double[]> byResistance,
      Estimates rows) {
    this.people = people;
    this.pair = pair;
    this.weights = pair.weights(people);
    this.byResistance = byResistance;
    this.rows = rows;
  }

  static String mte(double resistance) {
    return "mte_" + Numbers.fixed(resistance, 2);
  }

  void outcomes(FactorSpec spec) {
    for (Variable outcome : spec.outcomes()) {
      int place = spec.place(outcome.name());
      means(
          EFFECTS + outcome.name(),
          "effect",
          Vectors.plus(
              people.outcome(pair.upper(), place), -1, people.outcome(pair.lower(), place)));
    }
  }

  /** A total of logarithms can be near zero, so its returns are ratios of means. */
  void utility() {
    double[] lower = people.total(pair.lower());
    double[] gain = levels(UTILITY, lower, people.total(pair.upper()));
    for (int g = 0; g < weights.size(); g++) {
      put(
          UTILITY,
          "return",
          g,
          relativeTo(Vectors.mean(gain, weights.get(g)), Vectors.mean(lower, weights.get(g))));
    }
    curve(UTILITY, gain);
  }

  /** A ratio means nothing if its base is near zero for many people. */
  private double relativeTo(double gain, double base) {
    return base > 2 * rows.value(pair.name(UTILITY), "sd_y0") ? gain / base : Double.NaN;
  }

  void netUtility() {
    List<NetGains> groups =
        List.of(
            NetGains.everyone(people),
            NetGains.choosing(people, 0),
            NetGains.choosing(people, 1),
            NetGains.atMargin(people));
    for (int g = 0; g < groups.size(); g++) {
      NetGains net = groups.get(g);
      put(UTILITY, "net_gain", g, net.gain());
      put(UTILITY, "net_return", g, relativeTo(net.gain(), net.lower()));
      put(UTILITY, "net_return_on_cost", g, relativeTo(net.gain(), net.lower() + net.cost()));
      put(UTILITY, "net_negative", g, net.negative());
    }
  }

  void earnings(Optional<double[]> moneyCosts) {
    double[] lower = people.earnings(pair.lower());
    double[] upper = people.earnings(pair.upper());
    levels(EARNINGS, lower, upper);
    double[] gross = relative(upper, lower);
    means(EARNINGS, "return", gross);
    curve(EARNINGS, gross);
    moneyCosts.ifPresent(
        costs -> {
          double[] net = relative(upper, Vectors.plus(lower, 1, costs));
          means(EARNINGS, "net_return", net);
          means(EARNINGS, "net_negative", negative(net));
        });
  }

  static double[] relative(double[] upper, double[] lower) {
    return Vectors.generate(upper.length, i -> upper[i] / lower[i] - 1);
  }

  /** Describes the joint distribution of an outcome at the two levels, and gives the gain. */
  private double[] levels(String group, double[] lower, double[] upper) {
    double[] gain = Vectors.plus(upper, -1, lower);
    means(group, "y0", lower);
    means(group, "y1", upper);
    means(group, "gain", gain);
    means(group, "negative", negative(gain));
    double[] all = people.everyone();
    double low = Vectors.deviation(lower, all);
    double high = Vectors.deviation(upper, all);
    double spread = Vectors.deviation(gain, all);
    rows.put(pair.name(group), "share_who_gain", 1 - Vectors.mean(negative(gain), all))
        .put(pair.name(group), "sd_y0", low)
        .put(pair.name(group), "sd_y1", high)
        .put(pair.name(group), "sd_gain", spread)
        .put(
            pair.name(group),
            "correlation",
            (low * low + high * high - spread * spread) / (2 * low * high));
    return gain;
  }

  /** The share of each decile at the lower level that is in each decile at the upper. */
  void deciles(String group, IntFunction<double[]> byLevel) {
    int[] from = Quantiles.groups(byLevel.apply(pair.lower()), people.everyone(), 10);
    int[] to = Quantiles.groups(byLevel.apply(pair.upper()), people.everyone(), 10);
    double[][] cells = new double[10][10];
    for (int i = 0; i < from.length; i++) {
      cells[from[i]][to[i]] += people.everyone()[i];
    }
    for (int row = 0; row < 10; row++) {
      for (int column = 0; column < 10; column++) {
        rows.put(
            pair.name(DECILES + group),
            (row + 1) + "_to_" + (column + 1),
            cells[row][column] / Vectors.sum(cells[row]));
      }
    }
  }

  private void curve(String group, double[] gain) {
    rows.put(
        pair.name(group),
        DoubleStream.of(RESISTANCES).mapToObj(ReturnRows::mte).toList(),
        byResistance.apply(gain));
  }

  private static double[] negative(double[] gain) {
    return Vectors.map(gain, value -> value < 0 ? 1 : 0);
  }

  private void means(String group, String stem, double[] values) {
    for (int g = 0; g < weights.size(); g++) {
      put(group, stem, g, Vectors.mean(values, weights.get(g)));
    }
  }

  private void put(String group, String stem, int people, double value) {
    rows.put(pair.name(group), stem + "_" + Comparison.GROUPS.get(people), value);
  }
}
