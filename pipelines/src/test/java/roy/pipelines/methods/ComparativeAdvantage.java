package roy.pipelines.methods;

import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;

/**
 * Types of people, of whom those who earn more without college earn less with it. The draws share
 * no code with Roy's model.
 */
public final class ComparativeAdvantage {
  public static final double LOADING = -0.8;

  /**
   * With two types, at 26, the last age: 2.6 + 0.07 × 4 − 0.8 × 0.25, less 2.15 + 0.05 × 8 + 1.1 ×
   * 0.25.
   */
  public static final double EFFECT_OF_COLLEGE = -0.145;

  public static final String STUDY =
"""
[data.d]
path = "d.csv"
[model.m]
method = "schooling"
sample = "d"
wage = "lwage ~ pay"
high_school_cost = "distance"
college_cost = "fee"
""";

  private static final int[] STARTS = {16, 18, 22};
  private static final int LAST_AGE = 26;
  private static final double[] INTERCEPTS = {2, 2.15, 2.6};
  private static final double[] GROWTH = {0.04, 0.05, 0.07};
  private static final double[] OF_PAY = {0.2, 0, 0.1};
  private static final double[] LOADINGS = {1, 1.1, LOADING};
  private static final double SIGMA = 0.3;

  private ComparativeAdvantage() {}

  public static String csv(int people) {
    return csv(people, 0.5, 0);
  }

  /** With types of these abilities, in equal shares. */
  public static String csv(int people, double... abilities) {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("id,age,level,lwage,pay,distance,fee\n");
    for (int id = 1; id <= people; id++) {
      double ability = abilities[random.nextInt(abilities.length)];
      double pay = random.nextGaussian();
      double distance = random.nextGaussian();
      double fee = random.nextGaussian();
      double[] means =
          Vectors.generate(3, l -> INTERCEPTS[l] + OF_PAY[l] * pay + LOADINGS[l] * ability);
      double lead =
          StrictMath.pow(0.95, 4) * value(2, means[2]) - 0.6 * fee + 0.3 - value(1, means[1]);
      double option =
          value(1, means[1]) + lead * StandardNormal.cdf(lead) + StandardNormal.density(lead);
      int level =
          0.95 * 0.95 * option - 0.3 - 0.5 * distance + random.nextGaussian() < value(0, means[0])
              ? 0
              : lead + random.nextGaussian() < 0 ? 1 : 2;
      for (int age = STARTS[level]; age <= LAST_AGE; age++) {
        double wage =
            means[level] + GROWTH[level] * (age - STARTS[level]) + SIGMA * random.nextGaussian();
        csv.append(
            String.format(
                Locale.ROOT,
                "%d,%d,%d,%.5f,%.5f,%.5f,%.5f\n",
                id,
                age,
                level,
                wage,
                pay,
                distance,
                fee));
      }
    }
    return csv.toString();
  }

  /** The utility of earnings up to 60, with wages that stop growing after the last age. */
  private static double value(int level, double mean) {
    return 0.012
        * IntStream.rangeClosed(STARTS[level], 60)
            .mapToDouble(
                age ->
                    StrictMath.pow(0.95, age - STARTS[level])
                        * StrictMath.exp(
                            mean
                                + GROWTH[level] * (Math.min(age, LAST_AGE + 1) - STARTS[level])
                                + SIGMA * SIGMA / 2))
            .sum();
  }
}
