package roy.econometrics.learning;

/**
 * A grade or wage equation (equations 1, 3 and 4). Its first term is the intercept.
 *
 * @param variances how many the shock has: one for each year of schooling, the last for all later
 * @param indexFrom the year of schooling from which grades are λ0 + λ1 times the index, or 0
 */
public record Outcome(String name, int ability, Regressor[] terms, int variances, int indexFrom) {
  int variance(double[] state) {
    return Math.min(variances - 1, (int) state[Slots.SCHOOL_YEARS]);
  }

  boolean isIndexed(double[] state) {
    return indexFrom > 0 && state[Slots.SCHOOL_YEARS] + 1 >= indexFrom;
  }
}
