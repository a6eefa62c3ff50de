package roy.econometrics.factor;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * How log earnings vary from age to age within a period: as an AR(1), v (equation 27).
 *
 * @param deviation that of v. The period's shock then moves all ages alike, and they differ by v
 *     less its mean over the period. With NaN the period's shock is that mean itself, which sets
 *     the deviation.
 */
public record YearlyShocks(double persistence, double deviation) {
  private static final double LARGEST_VARIANCE = 1000;

  /** Appendix D has a persistence of zero. With one, the period has a single shock. */
  public static YearlyShocks summing(double persistence) {
    return new YearlyShocks(persistence, Double.NaN);
  }

  boolean sumsToPeriod() {
    return Double.isNaN(deviation);
  }

  /**
   * The deviation at which these shocks add as much to mean earnings as those seen do, or NaN if
   * nobody is seen twice. For normal shocks it estimates their deviation. Real ones are skewed, and
   * their variance would overstate what they add (Duan 1983).
   *
   * @param residuals by person and age, with NaN where unseen
   * @param profile log earnings by age
   */
  public static double deviationInMoney(
      List<double[]> residuals, double[] discounts, double[] profile, double persistence) {
    YearlyShocks shocks = summing(persistence);
    double actual = 0;
    DoubleStream.Builder smooth = DoubleStream.builder();
    DoubleStream.Builder spreads = DoubleStream.builder();
    for (double[] own : residuals) {
      int[] ages = Vectors.where(own, Double::isFinite);
      if (ages.length > 1) {
        double[] weights = Vectors.take(discounts, ages);
        double mean = Vectors.mean(Vectors.take(own, ages), weights);
        double[][] about = aboutMean(shocks.correlations(ages), weights);
        for (int j = 0; j < ages.length; j++) {
          actual += weights[j] * Elementary.exp(profile[ages[j]] + own[ages[j]]);
          smooth.add(weights[j] * Elementary.exp(profile[ages[j]] + mean));
          spreads.add(about[j][j] / 2);
        }
      }
    }
    double[] money = smooth.build().toArray();
    double[] halves = spreads.build().toArray();
    double low = 0;
    double high = LARGEST_VARIANCE;
    for (int halving = 0; halving < 50; halving++) {
      double middle = (low + high) / 2;
      if (Vectors.dot(money, Elementary.exp(Vectors.scaled(halves, middle))) < actual) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return money.length == 0 ? Double.NaN : Math.sqrt(low);
  }

  private double[][] correlations(int[] ages) {
    double[] powers = Vectors.constant(ages[ages.length - 1] + 1, 1);
    for (int lag = 1; lag < powers.length; lag++) {
      powers[lag] = persistence * powers[lag - 1];
    }
    return IntStream.of(ages)
        .mapToObj(a -> Vectors.generate(ages.length, j -> powers[Math.abs(a - ages[j])]))
        .toArray(double[][]::new);
  }

  /** The covariance of the values less their weighted mean. */
  private static double[][] aboutMean(double[][] covariance, double[] weights) {
    double[] withMean = Vectors.generate(weights.length, a -> Vectors.mean(covariance[a], weights));
    double ofMean = Vectors.mean(withMean, weights);
    return IntStream.range(0, weights.length)
        .mapToObj(
            a ->
                Vectors.generate(
                    weights.length, b -> covariance[a][b] - withMean[a] - withMean[b] + ofMean))
        .toArray(double[][]::new);
  }

  /** The variance of the discounted mean of v, if that of v is one. */
  double varianceOfMean(double[] discounts) {
    double[][] all = correlations(IntStream.range(0, discounts.length).toArray());
    return Vectors.mean(
        Vectors.generate(all.length, a -> Vectors.mean(all[a], discounts)), discounts);
  }

  /**
   * The covariance of the discounted means of v over two periods.
   *
   * @param gap the years from the first age of the one to that of the other
   */
  public double covarianceOfMeans(
      double[] discounts, YearlyShocks other, double[] otherDiscounts, int gap) {
    return deviation
        * other.deviation
        * Vectors.mean(
            Vectors.generate(
                discounts.length,
                a ->
                    Vectors.mean(
                        Vectors.generate(
                            otherDiscounts.length,
                            b -> StrictMath.pow(persistence, Math.abs(gap + b - a))),
                        otherDiscounts)),
            discounts);
  }

  /** The covariance of the shocks at all ages, given the variance of their discounted mean. */
  double[][] covariance(double[] discounts, double ofMean) {
    double[][] all = correlations(IntStream.range(0, discounts.length).toArray());
    return sumsToPeriod()
        ? Matrices.scaled(all, ofMean / varianceOfMean(discounts))
        : Stream.of(aboutMean(all, discounts))
            .map(row -> Vectors.map(row, own -> ofMean + deviation * deviation * own))
            .toArray(double[][]::new);
  }

  /** By age and person, with a variance of one. */
  double[][] draw(int ages, int people, RandomStream random) {
    double[][] paths = new double[ages][];
    for (int age = 0; age < ages; age++) {
      double[] news = Variates.normals(random, people);
      paths[age] =
          age == 0
              ? news
              : Vectors.plus(
                  Vectors.scaled(paths[age - 1], persistence),
                  Math.sqrt(1 - persistence * persistence),
                  news);
    }
    return paths;
  }
}
