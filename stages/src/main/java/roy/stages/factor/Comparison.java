package roy.stages.factor;

import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.factor.PotentialOutcomes;
import roy.econometrics.linalg.Vectors;

/**
 * Two adjacent levels of schooling, and the groups of people for whom they are compared.
 *
 * @param lower the number of the lower level
 * @param levels how many the model has
 */
record Comparison(int lower, int levels) {
  /** Everyone, those who choose the lower level and the upper, and those who are indifferent. */
  static final List<String> GROUPS = List.of("all", "lower", "upper", "margin");

  static List<Comparison> among(int levels) {
    return IntStream.range(0, levels - 1).mapToObj(lower -> new Comparison(lower, levels)).toList();
  }

  int upper() {
    return lower + 1;
  }

  /** The name of a group of estimates. With more than two levels it ends in those compared. */
  String name(String stem) {
    return levels == 2 ? stem : stem + "_" + lower + "_" + upper();
  }

  /** In the order of {@link #GROUPS}. */
  List<double[]> weights(PotentialOutcomes people) {
    return List.of(
        people.everyone(),
        people.choosing(lower),
        people.choosing(upper()),
        people.atMargin(lower));
  }

  /** A sign for each level. */
  double[] signs(double ofLower, double ofUpper) {
    return Vectors.generate(
        levels, level -> level == lower ? ofLower : level == upper() ? ofUpper : 0);
  }
}
