package roy.pipelines.methods;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * One college, one job and home, solved exactly over 47 years on a grid of beliefs in two
 * independent abilities. It shares no code with Roy's model. College never closes in it.
 */
public final class ExactCollege {
  public static final int YEARS = 10;
  private static final int LIFE = 47;
  private static final double DISCOUNT = 0.9;
  private static final double WAGE_NOISE = 0.15;
  private static final double GRADE_NOISE = 0.3;

  /** Nobody stays at college this long, so the grid takes further years as the same. */
  private static final int MOST_SCHOOL = 11;

  private static final double REACH = 4.5;

  /** The model for {@code roy run}, of the file that {@link #csv} gives. */
  public static final String MODEL =
"""
[model.m]
method = "learning"
sample = "d"
sectors.market.wages = "experience_market + graduate"
jobs.work = {}
schools.college = { degree = true, grades = "1", utility = "ability_college" }
graduation = "ability_college"
graduation_from = 4
""";

  private final double[] variances;
  private final boolean informed;
  private final double[][] grids;

  /**
   * By period, graduation, years at college and at work: the discounted value after each choice, on
   * the grid.
   */
  private final Map<List<Integer>, double[][][]> futures = new HashMap<>();

  /**
   * The variances are those of ability at work and at college. Choices are numbered by 1 for work
   * plus 2 for college.
   */
  public ExactCollege(double market, double college, boolean informed) {
    variances = new double[] {market, college};
    this.informed = informed;
    grids = new double[2][];
    for (int a = 0; a < 2; a++) {
      int points = variances[a] == 0 ? 1 : a == 0 ? 19 : 37;
      double end = REACH * Math.sqrt(variances[a]);
      grids[a] =
          IntStream.range(0, points)
              .mapToDouble(k -> points == 1 ? 0 : end * (2.0 * k / (points - 1) - 1))
              .toArray();
    }
    Map<List<Integer>, double[][][]> later = Map.of();
    for (int t = LIFE - 1; t >= 0; t--) {
      Map<List<Integer>, double[][][]> now = new HashMap<>();
      for (int graduate = 0; graduate < 2; graduate++) {
        // A graduate's future does not depend on the years at college.
        for (int school = 0; school <= (graduate == 1 ? 0 : Math.min(t, MOST_SCHOOL)); school++) {
          for (int work = 0; work <= t; work++) {
            double[][][] future = future(later, graduate, school, work);
            if (t < YEARS) {
              futures.put(List.of(t, graduate, school, work), future);
            }
            now.put(List.of(graduate, school, work), emax(future, graduate, work));
          }
        }
      }
      later = now;
    }
  }

  private static double utility(
      int choice, int previous, int graduate, int work, double market, double college) {
    return (choice % 2 == 0
            ? 0
            : -2.6 + 1.5 * (previous > 0 ? previous % 2 : 0) + wage(graduate, work) + market)
        + (choice < 2 ? 0 : -2.6 + 1.2 * college + (previous < 0 ? 1.8 : previous >= 2 ? 2.4 : 0))
        + (choice == 3 ? -1 : 0);
  }

  private static double wage(int graduate, int work) {
    return 2 + 0.03 * work + 0.35 * graduate;
  }

  private static double graduation(int school, double college) {
    return school < 3 ? 0 : 1 / (1 + StrictMath.exp(-0.3 - college));
  }

  /** The variance of an ability that is left after so many signals. */
  private double left(int ability, int signals) {
    return informed || variances[ability] == 0
        ? 0
        : 1 / (1 / variances[ability] + signals / (ability == 0 ? WAGE_NOISE : GRADE_NOISE));
  }

  private double[][][] future(
      Map<List<Integer>, double[][][]> later, int graduate, int school, int work) {
    double[][][] future = new double[graduate == 1 ? 2 : 4][grids[0].length][grids[1].length];
    for (int choice = 0; choice < future.length && !later.isEmpty(); choice++) {
      int worked = work + choice % 2;
      int studied = school + choice / 2;
      double[] news = {left(0, work) - left(0, worked), left(1, school) - left(1, studied)};
      double[][] staying =
          smoothed(
              later.get(List.of(graduate, Math.min(studied, MOST_SCHOOL), worked))[choice], news);
      double[][] leaving =
          choice >= 2 && school >= 3
              ? smoothed(later.get(List.of(1, 0, worked))[choice], news)
              : staying;
      for (int j = 0; j < grids[1].length; j++) {
        double chance = graduation(school, grids[1][j]);
        for (int i = 0; i < grids[0].length; i++) {
          future[choice][i][j] =
              DISCOUNT * (staying[i][j] + chance * (leaving[i][j] - staying[i][j]));
        }
      }
    }
    return future;
  }

  private double[][][] emax(double[][][] future, int graduate, int work) {
    double[][][] values = new double[4][grids[0].length][grids[1].length];
    double[][] switching = new double[4][future.length];
    for (int previous = 0; previous < 4; previous++) {
      for (int choice = 0; choice < future.length; choice++) {
        switching[previous][choice] =
            Math.exp(utility(choice, previous, 0, 0, 0, 0) - utility(choice, 0, 0, 0, 0, 0));
      }
    }
    double[] odds = new double[future.length];
    for (int i = 0; i < grids[0].length; i++) {
      for (int j = 0; j < grids[1].length; j++) {
        for (int choice = 0; choice < odds.length; choice++) {
          odds[choice] =
              Math.exp(
                  utility(choice, 0, graduate, work, grids[0][i], grids[1][j])
                      + future[choice][i][j]
                      - future[0][i][j]);
        }
        for (int previous = 0; previous < 4; previous++) {
          double sum = 0;
          for (int choice = 0; choice < odds.length; choice++) {
            sum += odds[choice] * switching[previous][choice];
          }
          values[previous][i][j] = future[0][i][j] + Math.log(sum);
        }
      }
    }
    return values;
  }

  private final Map<List<Double>, double[][]> smoothers = new HashMap<>();

  /** The mean over normal moves of the two beliefs. */
  private double[][] smoothed(double[][] values, double[] news) {
    double[][] result = values;
    for (int a = 0; a < 2; a++) {
      if (news[a] > 0) {
        double[][] matrix = smoother(a, news[a]);
        result = a == 0 ? times(matrix, result) : times(result, matrix);
      }
    }
    return result;
  }

  private double[][] smoother(int ability, double variance) {
    return smoothers.computeIfAbsent(
        List.of((double) ability, variance),
        key -> {
          double[] grid = grids[ability];
          double[][] matrix = new double[grid.length][grid.length];
          for (int from = 0; from < grid.length; from++) {
            for (int k = -12; k <= 12; k++) {
              double[] weights = cubic(grid, grid[from] + 0.5 * k * Math.sqrt(variance));
              for (int to = 0; to < grid.length; to++) {
                matrix[ability == 0 ? from : to][ability == 0 ? to : from] +=
                    weights[to] * 0.5 * Math.exp(-k * k / 8.0) / Math.sqrt(2 * Math.PI);
              }
            }
          }
          return matrix;
        });
  }

  private static double[][] times(double[][] left, double[][] right) {
    double[][] product = new double[left.length][right[0].length];
    for (int i = 0; i < left.length; i++) {
      for (int k = 0; k < right.length; k++) {
        for (int j = 0; j < product[i].length; j++) {
          product[i][j] += left[i][k] * right[k][j];
        }
      }
    }
    return product;
  }

  /** Lagrange's weights of the four nearest points, or beyond the grid of the two at its end. */
  private static double[] cubic(double[] grid, double x) {
    double[] weights = new double[grid.length];
    int count = grid.length == 1 ? 1 : x < grid[0] || x > grid[grid.length - 1] ? 2 : 4;
    int first =
        count == 1
            ? 0
            : Math.max(
                0,
                Math.min(
                    grid.length - count,
                    (int) Math.floor((x - grid[0]) / (grid[1] - grid[0])) - 1));
    for (int k = first; k < first + count; k++) {
      weights[k] = 1;
      for (int other = first; other < first + count; other++) {
        weights[k] *= other == k ? 1 : (x - grid[other]) / (grid[k] - grid[other]);
      }
    }
    return weights;
  }

  /** By choice. {@code period} is from 0, and {@code previous} is −1 in the first. */
  public double[] probabilities(
      int period, int graduate, int school, int work, int previous, double market, double college) {
    double[][][] future = futures.get(List.of(period, graduate, graduate == 1 ? 0 : school, work));
    double[] rows = cubic(grids[0], market);
    double[] columns = cubic(grids[1], college);
    double[] odds = new double[future.length];
    for (int choice = 0; choice < odds.length; choice++) {
      double value = utility(choice, previous, graduate, work, market, college);
      for (int i = 0; i < rows.length; i++) {
        for (int j = 0; j < columns.length && rows[i] != 0; j++) {
          value += rows[i] * columns[j] * (future[choice][i][j] - future[0][i][j]);
        }
      }
      odds[choice] = Math.exp(value);
    }
    double sum = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(own -> own / sum).toArray();
  }

  /** The share who graduate within ten years, to about 0.001. */
  public double graduates() {
    Random random = new Random(0);
    return IntStream.range(0, 200_000).filter(id -> live(id, random, null)).count() / 2e5;
  }

  public String csv(int people, long seed) {
    Random random = new Random(seed);
    StringBuilder csv = new StringBuilder("id,year,age,school,work,grade,wage,graduated\n");
    IntStream.range(0, people).forEach(id -> live(id, random, csv));
    return csv.toString();
  }

  private boolean live(int id, Random random, StringBuilder csv) {
    double[] abilities = {
      Math.sqrt(variances[0]) * random.nextGaussian(),
      Math.sqrt(variances[1]) * random.nextGaussian()
    };
    double[] beliefs = informed ? abilities.clone() : new double[2];
    int graduate = 0;
    int school = 0;
    int work = 0;
    int choice = -1;
    for (int t = 0; t < YEARS && (csv != null || graduate == 0); t++) {
      double[] chances = probabilities(t, graduate, school, work, choice, beliefs[0], beliefs[1]);
      double draw = random.nextDouble();
      for (choice = 0; choice < chances.length - 1 && draw > chances[choice]; choice++) {
        draw -= chances[choice];
      }
      boolean graduates = choice >= 2 && random.nextDouble() < graduation(school, beliefs[1]);
      double paid = abilities[0] + Math.sqrt(WAGE_NOISE) * random.nextGaussian();
      double marked = abilities[1] + Math.sqrt(GRADE_NOISE) * random.nextGaussian();
      if (csv != null) {
        csv.append(
            String.join(
                ",",
                "" + id,
                "" + (2000 + id % 5 + t),
                "" + (18 + t),
                choice >= 2 ? "college" : "",
                choice % 2 == 1 ? "work" : "",
                choice >= 2 ? "" + (float) (2.8 + marked) : "",
                choice % 2 == 1 ? "" + (float) (wage(graduate, work) + paid) : "",
                graduates ? "1\n" : "0\n"));
      }
      if (choice % 2 == 1) {
        work++;
        beliefs[0] += left(0, work) / WAGE_NOISE * (paid - beliefs[0]);
      }
      if (choice >= 2) {
        school++;
        beliefs[1] += left(1, school) / GRADE_NOISE * (marked - beliefs[1]);
      }
      graduate += graduates ? 1 : 0;
    }
    return graduate == 1;
  }
}
