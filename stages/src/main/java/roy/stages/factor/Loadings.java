package roy.stages.factor;

import java.util.List;
import roy.econometrics.factor.Equation;
import roy.stages.options.Options;

/** Patterns of loadings: the default one, and those that a study writes. */
final class Loadings {
  private Loadings() {}

  /**
   * The triangular pattern of equation 21. The first factor is in every equation. Each later one
   * starts one outcome further on, or one measurement if there are no outcomes. A factor's first
   * loading, at the lowest level, is 1.
   *
   * @param place the variable's among the measurements or among the outcomes
   */
  static double standard(
      int factor, boolean outcome, int place, int level, int measurements, int outcomes) {
    boolean onOutcomes = outcomes > 0 && (factor > 0 || measurements == 0);
    if (outcome != onOutcomes) {
      return outcome ? Equation.FREE : 0;
    }
    int first = onOutcomes && measurements > 0 ? factor - 1 : factor;
    return place < first ? 0 : place == first && level == 0 ? 1 : Equation.FREE;
  }

  /** Reads a table of factors, each with a number or "free". */
  static List<Double> read(Options table, List<String> factors, double otherwise) {
    return factors.stream()
        .map(
            factor ->
                table.is(factor, "free")
                    ? Equation.FREE
                    : table.number(factor, otherwise, n -> true, "a number or \"free\""))
        .toList();
  }
}
