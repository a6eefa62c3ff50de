package roy.econometrics.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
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
  private static final int MOST_ITERATIONS = 100;

  /**
   * The penalty on the cohorts' second differences, in mean cells. With single ages it only fills
   * gaps and keeps the log odds finite. Bands leave patterns as long as themselves open, and need
   * more.
   */
  private static final double SLIGHT = 1e-3;

  private static final double WITH_BANDS = 0.1;

  /**
   * All people of a band of ages in one year.
   *
   * @param cohort that of the band's first age, so its youngest
   * @param weight in proportion to the number of people behind it
   */
  public record Count(
      int cohort, int age, int width, double population, double college, double weight) {
    /** At one age, and weighted by its population. */
    public Count(int cohort, int age, double population, double college) {
      this(cohort, age, 1, population, college, population);
    }

    public Count weighted(double factor) {
      return new Count(cohort, age, width, population, college, factor * weight);
    }

    private int oldest() {
      return cohort - width + 1;
    }
  }

  /**
   * People report more schooling as they age. So shares are those at 24 and 25, from a logit with a
   * cohort effect and a quadratic in age. Their log odds are smoothed, and projected back to {@code
   * first}.
   */
  public static Cohorts of(List<Count> counts, int first, double bandwidth) {
    List<Count> alive =
        counts.stream().filter(count -> count.age() + count.width() - 1 <= OLDEST).toList();
    List<Count> settled = alive.stream().filter(count -> count.age() >= SETTLED).toList();
    if (settled.stream().mapToInt(Count::cohort).distinct().count() < 3) {
      throw new EstimationException(
          "The cells must have both schoolings of three or more cohorts, at ages from %d to %d.",
          SETTLED, OLDEST);
    }
    Series sizes = sizes(alive);
    Series odds = logOdds(settled, sizes);
    double[] years = Vectors.generate(odds.values().length, c -> odds.first() + c);
    double[] smooth =
        bandwidth > 0
            ? LocalPolynomial.level(
                    Kernel.GAUSSIAN, bandwidth, 1, years, Vectors.constant(years.length, 1), years)
                .fit(odds.values())
            : odds.values();
    int reach = Math.min(PROJECTED_FROM, years.length - 1);
    double slope = (smooth[reach] - smooth[0]) / reach;
    int from = Math.min(first, odds.first());
    return new Cohorts(
        sizes,
        Series.of(
            from,
            odds.last() - from + 1,
            c ->
                Link.LOGIT.probability(
                    c < odds.first()
                        ? smooth[0] + slope * (c - odds.first())
                        : smooth[c - odds.first()])),
        new Series(odds.first(), Vectors.map(odds.values(), Link.LOGIT::probability)));
  }

  /**
   * The sizes, with the growth of the youngest cohorts that are counted carried on to a later one.
   */
  public Series sizesTo(int cohort) {
    int reach = Math.min(PROJECTED_FROM / 2, sizes.values().length - 1);
    double growth = Elementary.log(sizes.at(sizes.last()) / sizes.at(sizes.last() - reach)) / reach;
    return Series.of(
        sizes.first(),
        Math.max(cohort, sizes.last()) - sizes.first() + 1,
        c -> sizes.at(c) * Elementary.exp(growth * Math.max(0, c - sizes.last())));
  }

  /**
   * Weighted least squares with an effect for each cohort, a penalty on their roughness, and any
   * other terms after them.
   */
  private static final class Regression {
    final int first;
    final int cohorts;
    private final double roughness;
    private final List<double[]> rows = new ArrayList<>();
    private final DoubleStream.Builder outcomes = DoubleStream.builder();

    Regression(List<Count> counts) {
      first = counts.stream().mapToInt(Count::oldest).min().orElseThrow();
      cohorts = counts.stream().mapToInt(Count::cohort).max().orElseThrow() - first + 1;
      roughness = counts.stream().anyMatch(count -> count.width() > 1) ? WITH_BANDS : SLIGHT;
    }

    void add(double[] row, double outcome, double weight) {
      rows.add(Vectors.scaled(row, Math.sqrt(weight)));
      outcomes.add(outcome * Math.sqrt(weight));
    }

    double[] solve(double meanWeight) {
      int width = rows.get(0).length;
      for (int c = 1; c < cohorts - 1; c++) {
        add(
            Vectors.with(new double[width], new int[] {c - 1, c, c + 1}, new double[] {1, -2, 1}),
            0,
            roughness * meanWeight);
      }
      Columns x = Columns.ofRows(rows, width);
      return new Semidefinite(x.gram()).solve(x.transposeTimes(outcomes.build().toArray()));
    }
  }

  /**
   * Each cohort's mean over the years, as the outline has it. The cohorts of a band add up to its
   * population.
   */
  private static Series sizes(List<Count> counts) {
    Regression regression = new Regression(counts);
    double total = 0;
    for (Count count : counts) {
      double weight = count.weight() / count.population();
      regression.add(
          Vectors.generate(
              regression.cohorts,
              c ->
                  regression.first + c >= count.oldest() && regression.first + c <= count.cohort()
                      ? 1.0 / count.width()
                      : 0),
          count.population() / count.width(),
          weight);
      total += weight;
    }
    double least =
        counts.stream()
            .mapToDouble(count -> count.population() / count.width())
            .min()
            .orElseThrow();
    return new Series(
        regression.first,
        Vectors.map(regression.solve(total / counts.size()), size -> Math.max(least / 2, size)));
  }

  /** By scoring. A band's share is the mean of its cohorts'. */
  private static Series logOdds(List<Count> counts, Series sizes) {
    Regression layout = new Regression(counts);
    double[] at = new double[layout.cohorts + 2];
    double meanWeight = counts.stream().mapToDouble(Count::weight).average().orElseThrow();
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      Regression step = new Regression(counts);
      for (Count count : counts) {
        double[] slopes = new double[at.length];
        double share = share(count, sizes, layout.first, at, slopes);
        step.add(
            slopes,
            Vectors.dot(slopes, at) + count.college() / count.population() - share,
            count.weight() / Math.max(1e-6, share * (1 - share)));
      }
      double[] change = Vectors.plus(step.solve(meanWeight / 4), -1, at);
      double largest = Vectors.max(Vectors.map(change, Math::abs));
      Vectors.addTo(at, Math.min(1, 2 / largest), change);
      if (largest < 1e-8) {
        return new Series(layout.first, Arrays.copyOf(at, layout.cohorts));
      }
    }
    throw new EstimationException(
        "The cohorts' college shares have no estimate. Do the cells have people of both schoolings?");
  }

  /** It adds the derivatives to {@code slopes}. */
  private static double share(Count count, Series sizes, int first, double[] at, double[] slopes) {
    double people = Vectors.sum(Vectors.generate(count.width(), j -> sizes.at(count.cohort() - j)));
    int ofAge = at.length - 2;
    double share = 0;
    for (int j = 0; j < count.width(); j++) {
      double decades = (count.age() + j - 24.5) / 10;
      int cohort = count.cohort() - j;
      double own =
          Link.LOGIT.probability(
              at[cohort - first] + decades * (at[ofAge] + decades * at[ofAge + 1]));
      double part = sizes.at(cohort) / people;
      double slope = part * own * (1 - own);
      share += part * own;
      slopes[cohort - first] += slope;
      slopes[ofAge] += slope * decades;
      slopes[ofAge + 1] += slope * decades * decades;
    }
    return share;
  }
}
