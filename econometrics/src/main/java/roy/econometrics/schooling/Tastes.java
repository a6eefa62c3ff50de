package roy.econometrics.schooling;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * The parameters. Utility is in deviations of the shock to each level's cost.
 *
 * @param wages by level: the coefficients of the regressors, of experience, and of its square over
 *     100
 * @param loadings by level, that of ability in the log wage; 1 for the first
 * @param costs by later level; {@code costLoadings} are those of the person's own cost F
 * @param moneyWeight the utility of a unit of earnings
 * @param hidden with types, the abilities, costs and shares; with factors, the deviations of
 *     ability and of the cost's own part
 * @param terminal by level, the logarithm of a multiple of the value after the last age
 * @param leisure by level the utility of a year at home, and then its change with experience, and
 *     the deviation of its shock
 */
public record Tastes(
    double[][] wages,
    double[] sigmas,
    double[] loadings,
    double[][] costs,
    double[] costLoadings,
    double moneyWeight,
    double[][] hidden,
    double[] terminal,
    double[] leisure) {
  /** The part of a log wage that stays the same. */
  double index(int level, Student student, double ability) {
    return Vectors.dot(student.ofWage(), wages[level]) + loadings[level] * ability;
  }

  double variance(int level) {
    return sigmas[level] * sigmas[level];
  }

  /**
   * The same model with its types in ascending order of ability, which no likelihood tells apart
   * from another order. The first again has no ability and no cost, and the second a cost of one.
   */
  public Tastes withTypesInOrder() {
    if (hidden.length == 1 || hidden[0].length == 1) {
      return this;
    }
    return withTypesIn(Vectors.order(hidden[0]));
  }

  /** It also brings the first level's loading back to one. */
  Tastes withTypesIn(int[] order) {
    double ability = hidden[0][order[0]];
    double cost = hidden[1][order[0]];
    double unit = hidden[1][order[1]] - cost;
    if (unit == 0) {
      return this;
    }
    double[][] newWages = Matrices.copy(wages);
    double[][] newCosts = Matrices.copy(costs);
    IntStream.range(0, 3).forEach(level -> newWages[level][0] += loadings[level] * ability);
    IntStream.range(0, 2).forEach(k -> newCosts[k][0] += costLoadings[k] * cost);
    return new Tastes(
        newWages,
        sigmas,
        Vectors.scaled(loadings, 1 / loadings[0]),
        newCosts,
        Vectors.scaled(costLoadings, unit),
        moneyWeight,
        new double[][] {
          Vectors.map(Vectors.take(hidden[0], order), own -> (own - ability) * loadings[0]),
          Vectors.map(Vectors.take(hidden[1], order), own -> (own - cost) / unit),
          Vectors.map(Vectors.take(hidden[2], order), odds -> odds / hidden[2][order[0]])
        },
        terminal,
        leisure);
  }

  double profile(int level, int experience) {
    double[] own = wages[level];
    return experience * (own[own.length - 2] + own[own.length - 1] * experience / 100);
  }

  double cost(int level, Student student, double ownCost) {
    return Vectors.dot(student.ofCost().get(level - 1), costs[level - 1])
        + costLoadings[level - 1] * ownCost;
  }
}
