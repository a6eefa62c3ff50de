package roy.econometrics.schooling;

import java.util.Arrays;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;

/**
 * Equation 47: people choose in each year whether to work. It is solved at the points of a fixed
 * grid of indices, as they are needed, and a cubic through the four nearest gives any other index.
 */
final class ChosenWork implements WorkingLife {
  private static final double SPACING = 0.0625;

  /** The grid's points on either side of a pay that is worth one standard deviation of leisure. */
  private static final int REACH = 480;

  private final SchoolingModel model;
  private final Tastes tastes;
  private final int level;
  private final double sdLeisure;

  /** Turns a log wage into the logarithm of its utility, in those standard deviations. */
  private final double logWorth;

  private final double[][] solved = new double[2 * REACH + 1][0];

  ChosenWork(SchoolingModel model, Tastes tastes, int level) {
    this.model = model;
    this.tastes = tastes;
    this.level = level;
    sdLeisure = tastes.leisure()[4];
    logWorth = Elementary.log(tastes.moneyWeight() / sdLeisure);
  }

  /**
   * The solution at one index. Beyond the grid everything is NaN, from which a search steps back.
   */
  private final class Cubic {
    private final double[][] tables = new double[4][];
    private final double[] weights;
    private final double[] weightSlopes;

    Cubic(double index) {
      double place = (index + logWorth) / SPACING;
      boolean inside = Math.abs(place) < REACH - 2;
      int below = inside ? (int) Math.floor(place) : 0;
      double s = inside ? place - below : Double.NaN;
      for (int k = 0; k < 4; k++) {
        int point = below - 1 + k;
        if (solved[REACH + point].length == 0) {
          solved[REACH + point] = WorkHistories.solve(model, tastes, level, point * SPACING);
        }
        tables[k] = solved[REACH + point];
      }
      weights =
          new double[] {
            -s * (s - 1) * (s - 2) / 6,
            (s * s - 1) * (s - 2) / 2,
            -s * (s + 1) * (s - 2) / 2,
            s * (s * s - 1) / 6
          };
      weightSlopes =
          new double[] {
            -(s * (3 * s - 6) + 2) / (6 * SPACING), (s * (3 * s - 4) - 1) / (2 * SPACING),
            -(s * (3 * s - 2) - 2) / (2 * SPACING), (3 * s * s - 1) / (6 * SPACING)
          };
    }

    double at(int place) {
      return mix(weights, place);
    }

    void addSlopes(double[] slopes, double factor, int place) {
      slopes[INDEX] += factor * mix(weightSlopes, place);
      for (int j = 1; j < WorkHistories.WIDTH; j++) {
        slopes[j] += factor * mix(weights, place + j);
      }
    }

    private double mix(double[] by, int place) {
      return by[0] * tables[0][place]
          + by[1] * tables[1][place]
          + by[2] * tables[2][place]
          + by[3] * tables[3][place];
    }
  }

  @Override
  public double value(double index) {
    return sdLeisure * new Cubic(index).at(WorkHistories.VALUE);
  }

  @Override
  public double value(double index, double[] slopes) {
    Cubic cubic = new Cubic(index);
    double value = sdLeisure * cubic.at(WorkHistories.VALUE);
    Arrays.fill(slopes, 0);
    cubic.addSlopes(slopes, sdLeisure, WorkHistories.VALUE);
    toOwnUnits(slopes);
    slopes[LOG_SD_LEISURE] += value;
    return value;
  }

  @Override
  public double logChance(Student student, double index, double[] slopes) {
    Cubic cubic = new Cubic(index);
    Arrays.fill(slopes, 0);
    int start = model.starts().get(level);
    double log = 0;
    double product = 1;
    int experience = 0;
    for (int row = 0; row < student.ages().length; row++) {
      int year = student.ages()[row] - start;
      if (year < 0) {
        continue;
      }
      if (Double.isNaN(student.wages()[row])) {
        int place =
            WorkHistories.place(
                year,
                experience,
                student.working()[row] ? WorkHistories.LOG_WORKING : WorkHistories.LOG_HOME);
        log += cubic.at(place);
        cubic.addSlopes(slopes, 1, place);
      } else {
        int place = WorkHistories.place(year, experience, WorkHistories.LEAD);
        double pay = Elementary.exp(student.wages()[row] + logWorth);
        double gain = pay + cubic.at(place);
        double slope;
        // One logarithm serves for all the likely years, whose product cannot underflow.
        if (gain > -3) {
          double density = StandardNormal.density(gain);
          double tail = StandardNormal.tail(gain, density);
          double chance = gain < 0 ? tail : 1 - tail;
          product *= chance;
          slope = density / chance;
        } else {
          log += StandardNormal.logCdf(gain);
          slope = StandardNormal.inverseMills(gain);
        }
        cubic.addSlopes(slopes, slope, place);
        slopes[LOG_MONEY_WEIGHT] += slope * pay;
      }
      experience += student.working()[row] ? 1 : 0;
    }
    toOwnUnits(slopes);
    return log + Elementary.log(product);
  }

  /** From derivatives by the quantities of {@link WorkHistories} to those by the parameters. */
  private void toOwnUnits(double[] slopes) {
    slopes[LOG_MONEY_WEIGHT] += slopes[INDEX];
    slopes[LEISURE] /= sdLeisure;
    slopes[LEISURE_EXPERIENCE] /= sdLeisure;
    slopes[LOG_SD_LEISURE] =
        -slopes[LOG_MONEY_WEIGHT]
            - tastes.leisure()[level] * slopes[LEISURE]
            - tastes.leisure()[3] * slopes[LEISURE_EXPERIENCE];
  }

  @Override
  public Rule rule(double index) {
    Cubic cubic = new Cubic(index);
    return (year, experience, logWage, shock) ->
        Elementary.exp(logWage + logWorth)
                + cubic.at(WorkHistories.place(year, experience, WorkHistories.LEAD))
                + shock
            > 0;
  }
}
