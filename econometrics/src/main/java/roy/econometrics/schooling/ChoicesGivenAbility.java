package roy.econometrics.schooling;

import java.util.Arrays;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The logarithm of the chance of a person's schooling and years of work, given their ability and
 * wages, with its derivatives. One instance serves for one person after another.
 */
final class ChoicesGivenAbility {
  private static final Quadrature ONE_COST = Quadrature.normal(1, 1);

  private final Solution solution;
  private final Quadrature costs;
  private final double costSpread;

  /** By level, at the places of {@link WorkingLife}. */
  private final double[][] byLife = new double[3][WorkingLife.SLOPES];

  private final double[] ofWorking = new double[WorkingLife.SLOPES];
  private final double[] work = new double[3];

  /**
   * By later level: the derivative by its cost, and that times the standard normal in the own cost.
   */
  private final double[] byCost = new double[2];

  private final double[] byCostShock = new double[2];
  private double ability;
  private double ownCost;

  ChoicesGivenAbility(Solution solution) {
    this.solution = solution;
    boolean apart = solution.model.types() == 0 && solution.model.costFactors() == 2;
    costs = apart ? Solution.COSTS : ONE_COST;
    costSpread = apart ? solution.tastes.hidden()[0][1] : 0;
  }

  /** With two factors, {@code meanCost} is the mean of the own cost, which is integrated out. */
  double log(Student student, double atAbility, double meanCost) {
    Tastes tastes = solution.tastes;
    ability = atAbility;
    ownCost = meanCost;
    int chosen = student.level();
    for (int level = 0; level < 3; level++) {
      work[level] =
          solution.lives.get(level).value(tastes.index(level, student, ability), byLife[level]);
    }
    double firstCost = tastes.cost(1, student, meanCost);
    double secondCost = tastes.cost(2, student, meanCost);
    double total = 0;
    Arrays.fill(byCost, 0);
    Arrays.fill(byCostShock, 0);
    for (int c = 0; c < costs.size(); c++) {
      double shock = costs.nodes()[c][0];
      double weight = costs.weights()[c];
      LevelChance chance =
          new LevelChance(
              work,
              solution.patience,
              firstCost + tastes.costLoadings()[0] * costSpread * shock,
              secondCost + tastes.costLoadings()[1] * costSpread * shock);
      total += weight * chance.of(chosen);
      double first = weight * chance.byFirst(chosen);
      double second = weight * chance.bySecond(chosen);
      byCost[0] -= first;
      byCost[1] -= second;
      byCostShock[0] -= first * shock;
      byCostShock[1] -= second * shock;
    }
    for (int k = 0; k < 2; k++) {
      byCost[k] /= total;
      byCostShock[k] /= total;
    }
    double[] byWork = {
      byCost[0], byCost[1] - solution.patience[0] * byCost[0], -solution.patience[1] * byCost[1]
    };
    double log =
        solution
            .lives
            .get(chosen)
            .logChance(student, tastes.index(chosen, student, ability), ofWorking);
    for (int level = 0; level < 3; level++) {
      for (int j = 0; j < WorkingLife.SLOPES; j++) {
        byLife[level][j] = byWork[level] * byLife[level][j] + (level == chosen ? ofWorking[j] : 0);
      }
    }
    return log + Elementary.log(total);
  }

  /** The derivative by ability, through wages alone. */
  double byAbility() {
    double[] loadings = solution.tastes.loadings();
    return loadings[0] * byLife[0][WorkingLife.INDEX]
        + loadings[1] * byLife[1][WorkingLife.INDEX]
        + loadings[2] * byLife[2][WorkingLife.INDEX];
  }

  double byOwnCost() {
    return Vectors.dot(byCost, solution.tastes.costLoadings());
  }

  /** Adds a multiple of the derivatives by the parameters, at this ability and own cost. */
  void addTo(Score score, double weight) {
    for (int level = 0; level < 3; level++) {
      Vectors.addTo(score.byLife[level], weight, byLife[level]);
      score.slopes.loadings()[level] += weight * byLife[level][WorkingLife.INDEX] * ability;
    }
    for (int k = 0; k < 2; k++) {
      score.byCost[k] += weight * byCost[k];
      score.slopes.costLoadings()[k] +=
          weight * (byCost[k] * ownCost + byCostShock[k] * costSpread);
    }
    if (costSpread > 0) {
      score.slopes.hidden()[0][1] +=
          weight * costSpread * Vectors.dot(byCostShock, solution.tastes.costLoadings());
    }
  }
}
