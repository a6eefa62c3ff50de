package roy.econometrics.schooling;

/**
 * Life after school at one level, for any wage index. The methods that take {@code slopes} write
 * into it the derivatives of their result, at the places named here.
 */
interface WorkingLife {
  int INDEX = 0;
  int EXPERIENCE = 1;
  int EXPERIENCE_SQUARED = 2;
  int LOG_SIGMA = 3;
  int TERMINAL = 4;
  int LEISURE = 5;
  int LEISURE_EXPERIENCE = 6;
  int LOG_SD_LEISURE = 7;
  int LOG_MONEY_WEIGHT = 8;
  int SLOPES = 9;

  /**
   * Whether someone works in a year, given its wage offer and a standard normal shock to leisure.
   */
  @FunctionalInterface
  interface Rule {
    boolean works(int year, int experience, double logWage, double shock);
  }

  /** Its expected utility on leaving school. */
  double value(double index);

  double value(double index, double[] slopes);

  /** The logarithm of the chance of a person's years at work and at home, given the wages seen. */
  double logChance(Student student, double index, double[] slopes);

  Rule rule(double index);
}
