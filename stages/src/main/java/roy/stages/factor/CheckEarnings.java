package roy.stages.factor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Period;
import roy.econometrics.factor.Population;
import roy.econometrics.factor.PotentialOutcomes;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * Sets each level's earnings in money beside the panel's: their mean and their quantiles. Both are
 * discounted sums over the ages at which a person is seen. A simulated person takes those ages from
 * someone of the same level.
 */
record CheckEarnings(Counterfactual setting) implements CheckStage {
  /**
   * The model reads what the AR(1) carries from one period into the next as a factor that the
   * levels share.
   */
  private static final double MOST_CARRIED = 0.1;

  private static final double[] PROBABILITIES = {0.1, 0.25, 0.5, 0.75, 0.9};

  @Override
  public void check(StageContext context, Checks checks) {
    FactorDesign design = new FactorDesign(setting.spec(), context);
    Table money = context.input(ImputeEarnings.MONEY).take(design.sample.rows());
    double[] sums = discountedSums(money);
    int[] levels = design.data.levels();
    List<double[]> among =
        IntStream.range(0, design.model.levels())
            .mapToObj(
                level ->
                    Vectors.generate(
                        sums.length, i -> levels[i] == level && !Double.isNaN(sums[i]) ? 1 : 0))
            .toList();
    Map<Integer, int[]> donors = new HashMap<>();
    Population population =
        setting.population(
            design,
            context,
            (period, level, age, people) ->
                Vectors.map(
                    Vectors.take(
                        money.numbers(Integer.toString(firstAge(period) + age)),
                        donors.computeIfAbsent(
                            level,
                            own ->
                                donors(
                                    Vectors.product(among.get(own), design.data.weights()),
                                    people))),
                    own -> Double.isNaN(own) ? 0 : 1));
    double[] seen = population.spread(CheckFactor.asSeen(sums, levels));
    List<FactorParameters> draws = design.draws(context, CheckFactor.DRAWS);
    double[][] predicted = new double[among.size()][1 + PROBABILITIES.length];
    for (FactorParameters draw : draws) {
      PotentialOutcomes people = population.at(draw);
      for (int level = 0; level < predicted.length; level++) {
        double[] weights = Vectors.product(people.choosing(level), seen);
        Vectors.addTo(
            predicted[level],
            1.0 / draws.size(),
            Vectors.concat(
                new double[] {Vectors.mean(people.earnings(level), weights)},
                Quantiles.weighted(people.earnings(level), weights, PROBABILITIES)));
      }
    }
    for (int level = 0; level < predicted.length; level++) {
      int[] rows = Vectors.where(among.get(level), own -> own == 1);
      compare(
          Vectors.take(sums, rows),
          Vectors.take(design.data.weights(), rows),
          predicted[level],
          level,
          checks);
      double carried =
          Estimates.from(context.input(ImputeEarnings.PROCESSES))
              .value(ImputeEarnings.PROCESS + level, ImputeEarnings.CARRIED);
      if (Double.isFinite(carried)) {
        checks.add(
            Check.atMost(
                "carried_share_" + level,
                "the share of the covariance between periods with "
                    + setting.spec().schooling().orElseThrow().label(level)
                    + " that comes from lasting shocks, and is mistaken for a factor,",
                carried,
                MOST_CARRIED));
      }
    }
  }

  private int firstAge(Period period) {
    return Objects.requireNonNull(
            setting
                .valuation()
                .ages()
                .get(setting.spec().variables().get(period.variable()).name()))
        .get(0);
  }

  /** NaN for someone who is seen at no age of any period. */
  private double[] discountedSums(Table money) {
    double[] sums = new double[money.rows()];
    for (List<Integer> range : new TreeMap<>(setting.valuation().ages()).values()) {
      double[] discounts = setting.valuation().discounts(range);
      for (int age = 0; age < discounts.length; age++) {
        Vectors.addTo(
            sums,
            discounts[age],
            Vectors.map(
                money.numbers(Integer.toString(range.get(0) + age)),
                own -> Double.isNaN(own) ? 0 : own));
      }
    }
    return Vectors.map(sums, sum -> sum == 0 ? Double.NaN : sum);
  }

  /** Rows in proportion to their weights, in a random order. */
  private static int[] donors(double[] weights, int count) {
    double[] below = Vectors.cumulative(weights);
    int[] donors = new int[count];
    int[] order = RandomStream.of(2003, 1).permutation(count);
    for (int j = 0, row = 0; j < count; j++) {
      while (below[row] < (j + 0.5) / count * below[below.length - 1]) {
        row++;
      }
      donors[order[j]] = row;
    }
    return donors;
  }

  /** The error of a quantile is that of the share below it, turned into money (Woodruff 1952). */
  private void compare(
      double[] sums, double[] weights, double[] predicted, int level, Checks checks) {
    String whose =
        " of earnings over the ages seen with "
            + setting.spec().schooling().orElseThrow().label(level);
    checks.fitOfMoney(
        "mean_earnings_" + level,
        "the mean" + whose,
        Gap.of(new Gap.Ratio(sums, Vectors.constant(sums.length, 1)), predicted[0], weights));
    for (int q = 0; q < PROBABILITIES.length; q++) {
      double p = PROBABILITIES[q];
      double reach = 2 * Math.sqrt(p * (1 - p)) * Vectors.norm(weights) / Vectors.sum(weights);
      double[] around = Quantiles.weighted(sums, weights, p - reach, p, p + reach);
      long percent = Math.round(100 * p);
      checks.fitOfMoney(
          "p" + percent + "_earnings_" + level,
          "the " + percent + "th percentile" + whose,
          new Gap(around[1], predicted[q + 1], (around[2] - around[0]) / 4, sums.length));
    }
  }
}
