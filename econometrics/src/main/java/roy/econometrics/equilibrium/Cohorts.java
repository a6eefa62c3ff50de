package roy.econometrics.equilibrium;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.econometrics.smoothing.Kernel;
import roy.econometrics.smoothing.LocalPolynomial;

/**
 * Step 3 for one sex: each cohort's size and its share with college.
 *
 * @param measured the shares before smoothing, of the cohorts that are seen
 */
public record Cohorts(Series sizes, Series shares, Series measured) {
  /** The youngest age at which schooling is taken to be complete. */
  public static final int SETTLED = 24;

  private static final int OLDEST = 64;
  private static final int PROJECTED_FROM = 10;

  /** All people of one age in one year. */
  public record Count(int cohort, int age, double population, double college) {}

  /**
   * People report more schooling as they age. So shares are those at 24 and 25, from a cohort
   * effect and a quadratic in age. They are smoothed, and their log odds are projected back to
   * {@code first}.
   */
  public static Cohorts of(List<Count> counts, int first, double bandwidth) {
    List<Count> settled =
        counts.stream().filter(count -> count.age() >= SETTLED && count.age() <= OLDEST).toList();
    int[] cohorts = settled.stream().mapToInt(Count::cohort).distinct().sorted().toArray();
    if (cohorts.length < 2 || cohorts[cohorts.length - 1] - cohorts[0] >= cohorts.length) {
      throw new EstimationException(
          "The cells must have every cohort in a range at some age from %d to %d.",
          SETTLED, OLDEST);
    }
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(
                settled.stream()
                    .mapToDouble(count -> count.college() / count.population())
                    .toArray(),
                Columns.ofRows(
                    settled.stream()
                        .map(
                            count ->
                                Vectors.concat(
                                    Vectors.generate(
                                        cohorts.length, c -> cohorts[c] == count.cohort() ? 1 : 0),
                                    new double[] {
                                      count.age() - 24.5,
                                      (count.age() - 24.5) * (count.age() - 24.5)
                                    }))
                        .toList(),
                    cohorts.length + 2),
                Vcov.CLASSICAL));
    double[] measured = Arrays.copyOf(fit.coefficients(), cohorts.length);
    double[] years = Vectors.generate(cohorts.length, c -> cohorts[c]);
    double[] odds =
        Vectors.map(measured, share -> Link.LOGIT.index(Math.max(0.005, Math.min(0.995, share))));
    double[] ones = Vectors.constant(years.length, 1);
    double[] smooth =
        bandwidth > 0
            ? LocalPolynomial.level(Kernel.GAUSSIAN, bandwidth, 1, years, ones, years).fit(odds)
            : odds;
    int reach = Math.min(PROJECTED_FROM, years.length - 1);
    double slope = (smooth[reach] - smooth[0]) / reach;
    int from = Math.min(first, cohorts[0]);
    Series shares =
        Series.of(
            from,
            cohorts[cohorts.length - 1] - from + 1,
            c ->
                Link.LOGIT.probability(
                    c < cohorts[0]
                        ? smooth[0] + slope * (c - cohorts[0])
                        : smooth[c - cohorts[0]]));
    int last = counts.stream().mapToInt(Count::cohort).max().orElseThrow();
    Series sizes =
        Series.of(
            cohorts[0],
            last - cohorts[0] + 1,
            c -> {
              double[] seen =
                  counts.stream()
                      .filter(count -> count.cohort() == c && count.age() <= OLDEST)
                      .mapToDouble(Count::population)
                      .toArray();
              return Vectors.sum(seen) / seen.length;
            });
    return new Cohorts(sizes, shares, new Series(cohorts[0], measured));
  }
}
