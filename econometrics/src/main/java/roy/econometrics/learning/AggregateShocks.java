package roy.econometrics.learning;

import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Vectors;

/**
 * The AR(1) of each sector's year effects (equation 10). Sectors are independent.
 *
 * @param innovation the standard deviation of a year's news
 * @param byYear by sector, the effects that simulations use
 */
public record AggregateShocks(double[] persistence, double[] innovation, double[][] byYear) {
  /** The effect of a year with fewer wages is mostly noise, and is left out. */
  public static final int FEWEST_WAGES = 20;

  public static final int FEWEST_PAIRS = 3;

  /** A backward solution needs a stationary process. */
  public static final double MOST_PERSISTENCE = 0.99;

  /**
   * One sector's regression through the origin. With too few pairs of years, its shocks are taken
   * to be zero.
   */
  public record Fit(
      double persistence, double persistenceError, double innovation, int pairs, double[] byYear) {
    public static Fit of(double[] effects, int[] wages) {
      int[] later =
          IntStream.range(1, effects.length)
              .filter(y -> Math.min(wages[y - 1], wages[y]) >= FEWEST_WAGES)
              .toArray();
      double[] now = Vectors.take(effects, later);
      double[] before = Vectors.generate(later.length, k -> effects[later[k] - 1]);
      double squares = Vectors.dot(before, before);
      if (later.length < FEWEST_PAIRS || squares == 0) {
        return new Fit(0, Double.NaN, 0, later.length, new double[effects.length]);
      }
      double slope =
          Math.max(
              -MOST_PERSISTENCE, Math.min(MOST_PERSISTENCE, Vectors.dot(before, now) / squares));
      double innovation =
          Vectors.norm(Vectors.plus(now, -slope, before)) / Math.sqrt(later.length - 1);
      return new Fit(
          slope,
          innovation / Math.sqrt(squares),
          innovation,
          later.length,
          Vectors.generate(effects.length, y -> wages[y] >= FEWEST_WAGES ? effects[y] : 0));
    }
  }

  public static List<Fit> fit(LearningModel model, FirstStage first, List<Career> careers) {
    int[][] wages = countWages(model, careers);
    return IntStream.range(0, model.sectors())
        .mapToObj(s -> Fit.of(first.yearEffects()[s], wages[s]))
        .toList();
  }

  public static AggregateShocks of(List<Fit> fits) {
    return new AggregateShocks(
        fits.stream().mapToDouble(Fit::persistence).toArray(),
        fits.stream().mapToDouble(Fit::innovation).toArray(),
        fits.stream().map(Fit::byYear).toArray(double[][]::new));
  }

  /** By sector and year, the wages that the estimator uses. */
  public static int[][] countWages(LearningModel model, List<Career> careers) {
    int[][] counts = new int[model.sectors()][model.years()];
    for (Career career : careers) {
      int status = Menu.status(career.start());
      int year = career.firstYear();
      for (Career.Period period : Cases.usable(model.menu(), career)) {
        if (!Double.isNaN(period.wage())) {
          counts[model.menu().jobs().get(period.choice().job()).sector(status)][year]++;
        }
        status = period.graduates() ? 1 : status;
        year++;
      }
    }
    return counts;
  }

  /** After the last year, its forecast. */
  double in(int sector, int year) {
    int last = byYear[sector].length - 1;
    return year <= last ? byYear[sector][year] : persistence[sector] * in(sector, year - 1);
  }

  /** What {@link Beliefs#mean} is expected to be a year later. */
  double[] forecast(double[] beliefs) {
    double[] next = beliefs.clone();
    for (int sector = 0; sector < persistence.length; sector++) {
      next[next.length - persistence.length + sector] *= persistence[sector];
    }
    return next;
  }
}
