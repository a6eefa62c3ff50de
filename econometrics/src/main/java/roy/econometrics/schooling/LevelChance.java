package roy.econometrics.schooling;

import roy.econometrics.distribution.StandardNormal;

/**
 * Rules 8 and 9 for one person of a given ability. With V the value of work at each level, c the
 * costs, and p the discounts over the years of each level:
 *
 * <pre>
 * second = p₂V₂ − c₂ − V₁
 * first  = p₁(V₁ + E max(0, second + ν)) − c₁ − V₀
 * </pre>
 *
 * The person goes on to high school with the chance Φ(first), and then to college with Φ(second).
 */
final class LevelChance {
  private static final double LEAST = 1e-300;

  final double first;
  final double second;

  /** Of going on to high school and of stopping before it; the next two are those for college. */
  private final double goes;

  private final double stops;
  private final double goesFurther;
  private final double stopsThere;
  private final double firstDensity;
  private final double secondDensity;
  private final double firstPatience;

  LevelChance(double[] work, double[] patience, double firstCost, double secondCost) {
    firstPatience = patience[0];
    second = patience[1] * work[2] - secondCost - work[1];
    secondDensity = StandardNormal.density(second);
    double tail = StandardNormal.tail(second, secondDensity);
    goesFurther = second < 0 ? tail : 1 - tail;
    stopsThere = second < 0 ? 1 - tail : tail;
    first = patience[0] * (work[1] + second * goesFurther + secondDensity) - firstCost - work[0];
    firstDensity = StandardNormal.density(first);
    tail = StandardNormal.tail(first, firstDensity);
    goes = first < 0 ? tail : 1 - tail;
    stops = first < 0 ? 1 - tail : tail;
  }

  /** The chance of ending at a level. It is never quite zero, so that it has a logarithm. */
  double of(int level) {
    return Math.max(LEAST, level == 0 ? stops : goes * (level == 1 ? stopsThere : goesFurther));
  }

  double[] all() {
    return new double[] {of(0), of(1), of(2)};
  }

  /** Its derivative by the first index. */
  double byFirst(int level) {
    return firstDensity * (level == 0 ? -1 : level == 1 ? stopsThere : goesFurther);
  }

  /** Its derivative by the second, which also moves the first through the option of college. */
  double bySecond(int level) {
    return byFirst(level) * firstPatience * goesFurther
        + (level == 0 ? 0 : level == 1 ? -goes * secondDensity : goes * secondDensity);
  }
}
