package roy.econometrics.equilibrium;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;

/** All cohorts under one policy: what they choose at given prices, and what that adds up to. */
final class Households {
  /**
   * One cohort of one sex.
   *
   * @param plans by schooling
   * @param indices by type, the probit index of going to college
   */
  record Cohort(List<LifeCycle.Plan> plans, double[] indices) {
    double[] shares(int schooling) {
      return Vectors.map(
          indices, index -> StandardNormal.cdf(schooling == 1 ? index : -index) / indices.length);
    }
  }

  /** What a cohort has settled when the reform comes. */
  private record Past(double[] indices, List<double[]> wealth) {}

  final Economy economy;
  final Reform reform;
  private final List<List<LifeCycle>> lives;
  private final @Nullable Households before;
  private final Prices earlier;
  private final Map<List<Integer>, Past> pasts = new HashMap<>();

  /** Without any reform. */
  Households(Economy economy) {
    this(economy, Reform.none(economy), Prices.constant(new double[3]), null);
  }

  /** Until the reform, people have lived by the {@code earlier} prices. */
  Households(Economy economy, Reform reform, Prices earlier, @Nullable Households before) {
    this.economy = economy;
    this.reform = reform;
    this.earlier = earlier;
    this.before = before;
    lives =
        IntStream.range(0, economy.sexes().size())
            .mapToObj(
                sex ->
                    IntStream.range(0, 2)
                        .mapToObj(
                            s ->
                                new LifeCycle(
                                    economy, sex, s, reform.progressivity(), reform.subsidy()))
                        .toList())
            .toList();
  }

  private Workers workers(int sex, int schooling) {
    return economy.sexes().get(sex).groups().get(schooling).workers();
  }

  /** By type, what college adds to expected utility. */
  double[] gains(int sex, List<LifeCycle.Plan> plans) {
    return Vectors.plus(
        workers(sex, 1).expected(plans.get(1).utility()),
        -1,
        workers(sex, 0).expected(plans.get(0).utility()));
  }

  /** The plans by which a cohort chooses its schooling. */
  List<LifeCycle.Plan> imagined(int sex, int cohort, Prices prices) {
    return lives.get(sex).stream()
        .map(
            life ->
                life.plan(prices, age -> economy.setting().myopic() ? cohort : cohort + age, 0)
                    .fromNothing())
        .toList();
  }

  /** From an age on, with the λ still to be found. */
  List<LifeCycle.Plan> rest(int sex, int cohort, Prices prices, int from) {
    return lives.get(sex).stream()
        .map(life -> life.plan(prices, age -> cohort + age, from))
        .toList();
  }

  Cohort cohort(int sex, int cohort, Prices prices) {
    List<LifeCycle.Plan> plans = rest(sex, cohort, prices, Math.max(0, reform.start() - cohort));
    if (before != null && cohort < reform.start()) {
      Past past =
          pasts.computeIfAbsent(
              List.of(sex, cohort),
              key -> requireNonNull(before).past(sex, cohort, earlier, reform.start() - cohort));
      return new Cohort(
          IntStream.range(0, 2).mapToObj(s -> plans.get(s).with(past.wealth().get(s))).toList(),
          past.indices());
    }
    List<LifeCycle.Plan> solved = plans.stream().map(LifeCycle.Plan::fromNothing).toList();
    Economy.Taste taste = economy.sexes().get(sex).taste();
    return new Cohort(
        solved,
        taste.indices(
            cohort,
            gains(sex, economy.setting().myopic() ? imagined(sex, cohort, prices) : solved)));
  }

  private Past past(int sex, int cohort, Prices prices, int age) {
    Cohort whole = cohort(sex, cohort, prices);
    List<LifeCycle.Plan> rest = rest(sex, cohort, prices, age);
    return new Past(
        whole.indices(),
        IntStream.range(0, 2)
            .mapToObj(s -> rest.get(s).needs(whole.plans().get(s).logWorth))
            .toList());
  }

  /** The number of each household. */
  double[] weights(int sex, int cohort, Cohort choices, int schooling) {
    return workers(sex, schooling)
        .weights(
            Vectors.scaled(choices.shares(schooling), economy.sexes().get(sex).sizes().at(cohort)));
  }

  /** Adds the cohorts from one to another, with both. */
  Flows addTo(Flows flows, int from, int to, Prices prices) {
    for (int sex = 0; sex < lives.size(); sex++) {
      for (int cohort = from; cohort <= to; cohort++) {
        Cohort choices = cohort(sex, cohort, prices);
        for (int s = 0; s < 2; s++) {
          double[] weights = weights(sex, cohort, choices, s);
          choices.plans().get(s).addTo(flows, cohort, weights);
          for (int age = 0; age < s * economy.setting().collegeYears(); age++) {
            flows.add(cohort + age, s, 0, -reform.subsidy() * Vectors.sum(weights));
          }
        }
      }
    }
    return flows;
  }

  Flows flows(int first, int years, Prices prices) {
    return addTo(
        new Flows(first, years),
        first - economy.setting().workingYears() + 1,
        first + years - 1,
        prices);
  }
}
