package roy.econometrics.schooling;

import java.util.Arrays;
import roy.econometrics.linalg.Elementary;

/**
 * Equation 7: everyone works in every year. The value is μ Σ βᵗ exp(index + profile(t) + σ² / 2),
 * with μ the weight of money, and a flat wage after the last age.
 */
final class ContinuousWork implements WorkingLife {
  /** At an index of zero, where the slope of the index is the value itself. */
  private final double[] atZero = new double[SLOPES];

  ContinuousWork(SchoolingModel model, Tastes tastes, int level) {
    int years = model.years(level);
    double variance = tastes.sigmas()[level] * tastes.sigmas()[level];
    double worth = tastes.moneyWeight() * Elementary.exp(variance / 2);
    for (int t = 0; t <= years; t++) {
      double part = worth * Elementary.exp(tastes.profile(level, t));
      if (t == years) {
        part *= model.annuity() * Elementary.exp(tastes.terminal()[level]);
        atZero[TERMINAL] = part;
      }
      atZero[INDEX] += part;
      atZero[EXPERIENCE] += part * t;
      atZero[EXPERIENCE_SQUARED] += part * t * t / 100;
      worth *= model.discount();
    }
    atZero[LOG_SIGMA] = variance * atZero[INDEX];
    atZero[LOG_MONEY_WEIGHT] = atZero[INDEX];
  }

  @Override
  public double value(double index) {
    return atZero[INDEX] * Elementary.exp(index);
  }

  @Override
  public double value(double index, double[] slopes) {
    double multiple = Elementary.exp(index);
    for (int j = 0; j < SLOPES; j++) {
      slopes[j] = multiple * atZero[j];
    }
    return slopes[INDEX];
  }

  @Override
  public double logChance(Student student, double index, double[] slopes) {
    Arrays.fill(slopes, 0);
    return 0;
  }

  @Override
  public Rule rule(double index) {
    return (year, experience, logWage, shock) -> true;
  }
}
