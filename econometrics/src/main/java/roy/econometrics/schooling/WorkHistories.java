package roy.econometrics.schooling;

import java.util.Arrays;
import roy.econometrics.linalg.Elementary;

/**
 * Equation 47, solved backwards at one wage index, for every year since school and experience in
 * it. Utility is in standard deviations of the shock to leisure.
 *
 * <p>Each quantity is a run of {@link #WIDTH} numbers: its value, and then its derivatives at the
 * places that {@link WorkingLife} names from {@code EXPERIENCE} to {@code LEISURE_EXPERIENCE}.
 * Those last two are by leisure in these units.
 */
final class WorkHistories {
  static final int WIDTH = WorkingLife.LEISURE_EXPERIENCE + 1;

  /** What working adds to the future, less the mean utility of staying home. */
  static final int LEAD = 0;

  static final int LOG_WORKING = 1;
  static final int LOG_HOME = 2;

  /** The value on leaving school has this place. */
  static final int VALUE = 0;

  private static final double LEAST_CHANCE = 1e-300;

  private WorkHistories() {}

  /** Where one of a state's three quantities begins. */
  static int place(int year, int experience, int quantity) {
    return WIDTH * (1 + 3 * (year * (year + 1) / 2 + experience) + quantity);
  }

  /** {@code logPay} is the logarithm of the utility of the wage without experience or shock. */
  static double[] solve(SchoolingModel model, Tastes tastes, int level, double logPay) {
    int years = model.years(level);
    double[] table = new double[place(years, 0, LEAD)];
    double[][] later = new double[years + 1][];
    Arrays.setAll(later, x -> afterTheLastAge(model, tastes, level, logPay, x));
    double[] leisure = tastes.leisure();
    for (int t = years - 1; t >= 0; t--) {
      for (int x = 0; x <= t; x++) {
        double[] value = later[x];
        for (int j = 0; j < WIDTH; j++) {
          value[j] *= model.discount();
        }
        value[0] += (leisure[level] + leisure[3] * x) / leisure[4];
        value[WorkingLife.LEISURE] += 1;
        value[WorkingLife.LEISURE_EXPERIENCE] += x;
        double[] lead = new double[WIDTH];
        for (int j = 0; j < WIDTH; j++) {
          lead[j] = model.discount() * later[x + 1][j] - value[j];
        }
        System.arraycopy(lead, 0, table, place(t, x, LEAD), WIDTH);
        WorkDecision choice =
            WorkDecision.of(logPay + tastes.profile(level, x), lead[0], tastes.sigmas()[level]);
        value[0] += choice.surplus();
        addSlopes(value, 0, 1, choice.ofSurplus(), lead, x);
        putLog(table, place(t, x, LOG_WORKING), choice.working(), -1, choice.ofHome(), lead, x);
        putLog(table, place(t, x, LOG_HOME), choice.home(), 1, choice.ofHome(), lead, x);
      }
    }
    System.arraycopy(later[0], 0, table, VALUE, WIDTH);
    return table;
  }

  private static double[] afterTheLastAge(
      SchoolingModel model, Tastes tastes, int level, double logPay, int experience) {
    double variance = tastes.sigmas()[level] * tastes.sigmas()[level];
    double[] value = new double[WIDTH];
    value[0] =
        model.annuity()
            * Elementary.exp(
                logPay
                    + tastes.profile(level, experience)
                    + variance / 2
                    + tastes.terminal()[level]);
    value[WorkingLife.EXPERIENCE] = value[0] * experience;
    value[WorkingLife.EXPERIENCE_SQUARED] = value[0] * experience * experience / 100;
    value[WorkingLife.LOG_SIGMA] = value[0] * variance;
    value[WorkingLife.TERMINAL] = value[0];
    return value;
  }

  private static void putLog(
      double[] table,
      int place,
      double chance,
      int sign,
      WorkDecision.Slopes slopes,
      double[] lead,
      int experience) {
    table[place] = Elementary.log(Math.max(LEAST_CHANCE, chance));
    if (chance > LEAST_CHANCE) {
      addSlopes(table, place, sign / chance, slopes, lead, experience);
    }
  }

  /** The chain rule through the pay and the lead. */
  private static void addSlopes(
      double[] into,
      int place,
      double factor,
      WorkDecision.Slopes slopes,
      double[] lead,
      int experience) {
    for (int j = 1; j < WIDTH; j++) {
      into[place + j] += factor * slopes.lead() * lead[j];
    }
    into[place + WorkingLife.EXPERIENCE] += factor * slopes.logPay() * experience;
    into[place + WorkingLife.EXPERIENCE_SQUARED] +=
        factor * slopes.logPay() * experience * experience / 100;
    into[place + WorkingLife.LOG_SIGMA] += factor * slopes.logSigma();
  }
}
