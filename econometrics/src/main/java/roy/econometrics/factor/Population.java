package roy.econometrics.factor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * Copies of a sample's people, each with random numbers that stay the same for every draw of the
 * parameters. Factors take evenly spaced quantiles in a random order (a Latin hypercube).
 */
public final class Population {
  private static final int FEWEST_PEOPLE = 20_000;
  private static final int ENOUGH_PEOPLE = 400_000;

  /** With ten copies, simulation adds a tenth of the variance that the sample itself has. */
  private static final int COPIES = 10;

  final FactorModel model;
  final List<Period> periods;
  final Columns covariates;
  final double[] weights;
  final int[][] ranks;

  /** Standard normal, by equation; empty for measurements. */
  final double[][] shocks;

  /** By equation, for those that are periods of earnings. */
  final Map<Integer, ShockPaths> paths = new HashMap<>();

  private final int[] rows;

  /**
   * The model must have a choice.
   *
   * @param periods none, or one for each outcome that counts in the total
   */
  public Population(
      FactorModel model,
      Columns covariates,
      double[] weights,
      List<Period> periods,
      RandomStream random) {
    this(
        model,
        covariates,
        weights,
        periods,
        (period, level, age, people) -> Vectors.constant(people, 1),
        random);
  }

  /** The ages at which earnings are added up. */
  @FunctionalInterface
  public interface CountedAges {
    /**
     * For each of so many people, 1 if this age of the period, from 0, counts at this level, and
     * else 0.
     */
    double[] of(Period period, int level, int age, int people);
  }

  /** One whose earnings in money are those of some ages alone. */
  public Population(
      FactorModel model,
      Columns covariates,
      double[] weights,
      List<Period> periods,
      CountedAges counted,
      RandomStream random) {
    int n = covariates.rows();
    int copies = Math.max((FEWEST_PEOPLE + n - 1) / n, Math.min(COPIES, ENOUGH_PEOPLE / n));
    this.model = model;
    this.periods = List.copyOf(periods);
    this.rows = IntStream.range(0, n * copies).map(i -> i % n).toArray();
    this.covariates = covariates.take(rows);
    this.weights = Vectors.take(weights, rows);
    ranks = new int[model.factors().size()][];
    Arrays.setAll(ranks, k -> random.permutation(rows.length));
    double[] normal = NormalMixture.normal(1).evenQuantiles(rows.length);
    shocks = new double[model.equations().size()][0];
    for (int e = 0; e < shocks.length; e++) {
      Optional<Period> period = period(e);
      if (period.isPresent()) {
        int level = model.equation(e).level();
        ShockPaths own =
            new ShockPaths(
                period.get(),
                level,
                rows.length,
                age -> counted.of(period.get(), level, age, rows.length),
                random);
        paths.put(e, own);
        shocks[e] = own.standardised();
      } else if (e == model.index() || model.equation(e).level() != Equation.Domain.ANY) {
        shocks[e] = Vectors.take(normal, random.permutation(rows.length));
      }
    }
  }

  public int size() {
    return rows.length;
  }

  /** A column of the sample, for each of the copies. */
  public double[] spread(double[] column) {
    return Vectors.take(column, rows);
  }

  public boolean hasEarnings() {
    return !periods.isEmpty();
  }

  public PotentialOutcomes at(FactorParameters parameters) {
    return new PotentialOutcomes(this, parameters);
  }

  Optional<Period> period(int equation) {
    return periods.stream()
        .filter(period -> period.variable() == model.equation(equation).variable())
        .findFirst();
  }
}
