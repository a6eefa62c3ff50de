package roy.stages.factor;

import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import roy.econometrics.factor.PotentialOutcomes;
import roy.econometrics.linalg.Vectors;
import roy.stages.options.Options;

/**
 * Two levels of schooling, and the groups of people for whom they are compared.
 *
 * @param lower the number of the lower level, and {@code upper} that of the other
 * @param levels how many the model has
 */
record Comparison(int lower, int upper, int levels) implements Serializable {
  /** Everyone, those who choose the lower level and the upper, and those who are indifferent. */
  static final List<String> GROUPS = List.of("all", "lower", "upper", "margin");

  /** With more levels than this, only the adjacent pairs are compared unasked. */
  private static final int MOST_FOR_ALL_PAIRS = 4;

  /** The adjacent pairs, and then the others. */
  static List<Comparison> read(Options options, List<Double> levels) {
    int count = levels.size();
    Set<Comparison> pairs = new LinkedHashSet<>();
    for (int gap = 1; gap < (count <= MOST_FOR_ALL_PAIRS ? count : 2); gap++) {
      for (int lower = 0; lower + gap < count; lower++) {
        pairs.add(new Comparison(lower, lower + gap, count));
      }
    }
    for (Options pair : options.tables("pairs")) {
      int lower = levels.indexOf(pair.number("from", Double.NaN));
      int upper = levels.indexOf(pair.number("to", Double.NaN));
      if (lower < 0 || upper <= lower) {
        pair.error(
            "", "must go from one of the levels to a higher one, as in { from = 12, to = 16 }.");
      } else {
        pairs.add(new Comparison(lower, upper, count));
      }
    }
    return List.copyOf(pairs);
  }

  /** The name of a group of estimates. With more than two levels it ends in those compared. */
  String name(String stem) {
    return levels == 2 ? stem : stem + "_" + lower + "_" + upper;
  }

  /** Nobody is indifferent between two levels that have another between them. */
  List<String> groups() {
    return upper == lower + 1 ? GROUPS : GROUPS.subList(0, 3);
  }

  /** In the order of {@link #groups}. */
  List<double[]> weights(PotentialOutcomes people) {
    return List.of(
            people.everyone(),
            people.choosing(lower),
            people.choosing(upper),
            people.atMargin(lower))
        .subList(0, groups().size());
  }

  /** A sign for each level. */
  double[] signs(double ofLower, double ofUpper) {
    return Vectors.generate(
        levels, level -> level == lower ? ofLower : level == upper ? ofUpper : 0);
  }
}
