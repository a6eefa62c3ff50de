package roy.econometrics.schooling;

import java.util.List;
import java.util.stream.Stream;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Likelihood;

/**
 * Equation 17, with the model solved anew at each point. A person's likelihood is the mean, over
 * abilities, of the density of their wages times the chance of their choices.
 */
public final class NestedLikelihood implements Likelihood {
  /** Wages leave a normal ability a normal distribution, round which the points are laid. */
  private static final Quadrature KNOWN_WELL = Quadrature.normal(1, 7);

  /** With few wages that distribution is wide, and the choices vary more over it. */
  private static final Quadrature KNOWN_POORLY = Quadrature.normal(1, 21);

  private static final int FEW_WAGES = 3;

  private final TasteLayout layout;
  private final SchoolingModel model;
  private final List<Student> students;

  public NestedLikelihood(TasteLayout layout, List<Student> students) {
    this.layout = layout;
    this.model = layout.model;
    this.students = students;
  }

  @Override
  public Contributions at(double[] parameters) {
    Tastes tastes = layout.unpack(parameters);
    Solution solution = new Solution(model, tastes, new double[2]);
    List<ChoicesGivenAbility> points =
        Stream.generate(() -> new ChoicesGivenAbility(solution))
            .limit(KNOWN_POORLY.size())
            .toList();
    Score score = new Score(layout);
    double[] logs = new double[students.size()];
    double[][] scores = new double[parameters.length][logs.length];
    for (int i = 0; i < logs.length; i++) {
      Student student = students.get(i);
      WageErrors errors = WageErrors.of(model, tastes, student);
      logs[i] =
          (model.types() > 0
                  ? overTypes(tastes, student, errors, points, score)
                  : overFactor(tastes, student, errors, points, score))
              - errors.count()
                  * (StandardNormal.LOG_ROOT_TWO_PI
                      + Elementary.log(tastes.sigmas()[student.level()]));
      score.moveTo(scores, i, student);
    }
    return new Contributions(logs, Columns.of(scores));
  }

  private static double overTypes(
      Tastes tastes,
      Student student,
      WageErrors errors,
      List<ChoicesGivenAbility> points,
      Score score) {
    double[] abilities = tastes.hidden()[0];
    double[] shares = Vectors.scaled(tastes.hidden()[2], 1 / Vectors.sum(tastes.hidden()[2]));
    double loading = tastes.loadings()[student.level()];
    double variance = tastes.variance(student.level());
    double[] posterior = new double[abilities.length];
    for (int k = 0; k < posterior.length; k++) {
      posterior[k] =
          Elementary.log(shares[k])
              + points.get(k).log(student, abilities[k], tastes.hidden()[1][k])
              - errors.residualSquares(loading, abilities[k], abilities[k] * abilities[k])
                  / (2 * variance);
    }
    double log = Elementary.softmax(posterior);
    double[][] slopes = score.slopes.hidden();
    for (int k = 0; k < posterior.length; k++) {
      ChoicesGivenAbility point = points.get(k);
      point.addTo(score, posterior[k]);
      slopes[0][k] =
          posterior[k]
              * (point.byAbility()
                  + loading * (errors.sum() - errors.count() * loading * abilities[k]) / variance);
      slopes[1][k] = posterior[k] * point.byOwnCost();
      slopes[2][k] = posterior[k] - shares[k];
    }
    addWageSlopes(
        tastes,
        student.level(),
        errors,
        Vectors.dot(posterior, abilities),
        Vectors.dot(posterior, Vectors.product(abilities, abilities)),
        score);
    return log;
  }

  /**
   * The density of the wages has a closed form. Given them, ability has the variance s² = 1 / (1 /
   * τ² + nλ² / σ²) and the mean s²λ Σe / σ², with τ its standard deviation in the population.
   */
  private static double overFactor(
      Tastes tastes,
      Student student,
      WageErrors errors,
      List<ChoicesGivenAbility> points,
      Score score) {
    int level = student.level();
    double loading = tastes.loadings()[level];
    double variance = tastes.variance(level);
    double prior = tastes.hidden()[0][0] * tastes.hidden()[0][0];
    double left = prior / (1 + prior * errors.count() * loading * loading / variance);
    double gain = left / variance;
    double mean = gain * loading * errors.sum();
    double deviation = Math.sqrt(left);
    Quadrature rule = errors.count() < FEW_WAGES ? KNOWN_POORLY : KNOWN_WELL;
    double[] posterior = new double[rule.size()];
    for (int k = 0; k < posterior.length; k++) {
      double ability = mean + deviation * rule.nodes()[k][0];
      posterior[k] =
          Elementary.log(rule.weights()[k]) + points.get(k).log(student, ability, ability);
    }
    double log = Elementary.softmax(posterior);

    // The points move with the parameters, through that mean and that variance.
    double byMean = 0;
    double byLogLeft = 0;
    for (int k = 0; k < posterior.length; k++) {
      ChoicesGivenAbility point = points.get(k);
      point.addTo(score, posterior[k]);
      double slope = posterior[k] * (point.byAbility() + point.byOwnCost());
      byMean += slope;
      byLogLeft += slope * (mean + deviation * rule.nodes()[k][0] / 2);
    }
    double bySum = byMean * gain * loading;
    double[] life = score.byLife[level];
    life[WorkingLife.INDEX] -= bySum * errors.count();
    life[WorkingLife.EXPERIENCE] -= bySum * errors.experience()[0];
    life[WorkingLife.EXPERIENCE_SQUARED] -= bySum * errors.experience()[1];
    life[WorkingLife.LOG_SIGMA] +=
        2 * (byLogLeft * gain * errors.count() * loading * loading - byMean * mean);
    score.slopes.loadings()[level] +=
        gain * (byMean * errors.sum() - 2 * byLogLeft * errors.count() * loading);
    score.slopes.hidden()[0][0] = (2 * byLogLeft * left + mean * mean + left) / prior - 1;
    addWageSlopes(tastes, level, errors, mean, mean * mean + left, score);
    return log
        + (Elementary.log(left / prior)
                - (errors.squares() - loading * errors.sum() * mean) / variance)
            / 2;
  }

  /** The mean score of the wages' density, given the first two moments of ability. */
  private static void addWageSlopes(
      Tastes tastes, int level, WageErrors errors, double mean, double meanSquare, Score score) {
    double loading = tastes.loadings()[level];
    double variance = tastes.variance(level);
    double[] life = score.byLife[level];
    life[WorkingLife.INDEX] += (errors.sum() - errors.count() * loading * mean) / variance;
    for (int k = 0; k < 2; k++) {
      life[WorkingLife.EXPERIENCE + k] +=
          (errors.byExperience()[k] - loading * mean * errors.experience()[k]) / variance;
    }
    life[WorkingLife.LOG_SIGMA] +=
        errors.residualSquares(loading, mean, meanSquare) / variance - errors.count();
    score.slopes.loadings()[level] +=
        (errors.sum() * mean - errors.count() * loading * meanSquare) / variance;
  }
}
