package roy.econometrics.equilibrium;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.distribution.NormalTable;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

class EconomyTest {
  private static final int FIRST = 2000;
  private static final int YEARS = 320;

  private static Economy economy(boolean myopic) {
    List<Economy.Sex> sexes =
        IntStream.range(0, 2)
            .mapToObj(
                sex ->
                    new Economy.Sex(
                        IntStream.range(0, 2)
                            .mapToObj(
                                s ->
                                    new Economy.Group(
                                        new Workers(
                                            IntStream.range(0, 12)
                                                .mapToObj(
                                                    x ->
                                                        Vectors.generate(
                                                            3,
                                                            type ->
                                                                0.03 * x + (0.2 + 0.1 * s) * type))
                                                .toArray(double[][]::new),
                                            IntStream.range(0, 12)
                                                .mapToObj(
                                                    x ->
                                                        Vectors.generate(
                                                            3, type -> 0.02 * x - 0.1 * type))
                                                .toArray(double[][]::new),
                                            new MassPoints(
                                                new double[] {-0.4, 0.2},
                                                new double[] {1 / 3.0, 2 / 3.0}),
                                            -1.5,
                                            -0.3,
                                            0.4),
                                        Series.constant(2 + 0.3 * s - 0.2 * sex),
                                        Series.of(
                                            FIRST, 5, t -> -1 + 0.6 * sex - 0.02 * (t - FIRST))))
                            .toList(),
                        1.3,
                        Series.of(FIRST - 10, 20, c -> 100 + 3 * (c - FIRST)),
                        -37.5,
                        new Economy.Taste(0, 6, Series.constant(0))))
            .toList();
    return new Economy(
        new Economy.Setting(0.1, 0.25, 0.96, 0.05, 2, 12, 16, 3000, 0.15, myopic),
        sexes,
        FIRST,
        2.3,
        2000);
  }

  private static Baseline baseline(boolean myopic, double slope) {
    return Baseline.simulate(economy(myopic), slope, 0.02, 10, YEARS);
  }

  /**
   * Integrates over the two shocks by brute force, with hours from a search for the best in each
   * year.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.15})
  void householdsMeetTheirBudgetsAndFirstOrderConditions(double progressivity) {
    Economy economy = economy(true);
    Prices prices =
        new Prices(
            List.of(Series.constant(0), Series.of(FIRST, 9, t -> 0.02 * (t - FIRST))),
            Series.of(FIRST, 9, t -> StrictMath.log(0.85 - 0.005 * (t - FIRST))));
    LifeCycle.Plan plan =
        new LifeCycle(economy, 1, 1, progressivity, 500)
            .plan(prices, age -> FIRST + age, 0)
            .fromNothing();
    Economy.Group group = economy.sexes().get(1).groups().get(1);
    Quadrature rule = Quadrature.normal(1, 15);
    for (int h = 0; h < 6; h += 5) {
      double worth = StrictMath.exp(plan.logWorth[h]);
      double wealth = 0;
      double utility = 0;
      for (int age = 0; age < 16; age++) {
        double price = StrictMath.pow(1.05, -age);
        double patience = StrictMath.pow(0.96, age);
        double consumption = plan.consumptionAt(age, plan.logWorth[h]);
        assertEquals(worth * price, patience * StrictMath.pow(consumption, -0.9), 1e-12 * worth);
        wealth -= price * (consumption + (age < 2 ? 2500 : 0));
        utility += patience * StrictMath.pow(consumption, 0.1) / 0.1;
        for (int k = 0; k < rule.size() && age >= 2 && age < 12; k++) {
          double u = 0.4 * rule.nodes()[k][0];
          double first = group.wageLevel().at(FIRST) + group.workers().wages(age - 2)[h] + u;
          double wage = first + prices.at(FIRST + age)[1];
          double index = group.workers().homeIndices(age - 2)[h] - 0.3 * u;
          double kept = prices.at(FIRST + age)[2];
          double edge =
              -(index
                  + group.homeLevel().at(FIRST + age)
                  - 1.3
                      * (wage
                          + kept
                          - progressivity * (wage - 2.3)
                          - first
                          - StrictMath.log(0.85)));
          double reference = StrictMath.exp(2.3) * 2000;
          double[] sums =
              Vectors.scaled(
                  best(
                      hours ->
                          StrictMath.exp(kept)
                              * reference
                              * StrictMath.pow(
                                  StrictMath.exp(wage) * hours / reference, 1 - progressivity),
                      worth * price / patience),
                  StandardNormal.cdf(edge));
          for (int step = 0; step <= 60; step++) {
            double e = edge + step * (8 - edge) / 60;
            double atHome =
                0.85 * StrictMath.exp(first + (index + group.homeLevel().at(FIRST) + e) / 1.3);
            Vectors.addTo(
                sums,
                (step == 0 || step == 60 ? 1 : 2 + 2 * (step % 2))
                    * (8 - edge)
                    / 180
                    * StandardNormal.density(e),
                best(hours -> atHome * hours, worth * price / patience));
          }
          wealth += price * rule.weights()[k] * sums[0];
          utility -= patience * rule.weights()[k] * sums[1];
        }
      }
      assertEquals(0, wealth / plan.consumptionAt(0, plan.logWorth[h]), 2e-4);
      assertEquals(utility, plan.utility()[h], 1e-6 * utility);
    }
  }

  /** The income and the disutility at the hours that maximise their weighted difference. */
  private static double[] best(DoubleUnaryOperator income, double worth) {
    DoubleUnaryOperator pain =
        hours -> StrictMath.exp(-37.5) * hours * hours * hours * hours * hours / 5;
    double hours =
        new BrentOptimizer(1e-9, 1e-9)
            .optimize(
                new MaxEval(500),
                GoalType.MAXIMIZE,
                new SearchInterval(1, 1e5),
                new UnivariateObjectiveFunction(
                    h -> worth * income.applyAsDouble(h) - pain.applyAsDouble(h)))
            .getPoint();
    return new double[] {income.applyAsDouble(hours), pain.applyAsDouble(hours)};
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void marketsClearTheBudgetBalancesAndThePathEndsAtTheSteadyState(boolean myopic) {
    Baseline baseline = baseline(myopic, -0.7);
    Reform reform = new Reform(FIRST + 5, 1500, 0.1, 0.05, 0.15, true);
    PolicyEffects.Result result = new PolicyEffects(baseline, reform).general();
    Prices prices = result.path().prices();
    Flows flows =
        new Households(
                baseline.economy(), reform, baseline.prices(), new Households(baseline.economy()))
            .flows(reform.start(), 100, prices);
    for (int year = reform.start(); year < reform.start() + 100; year++) {
      double[] supplies = flows.at(year, prices);
      double share =
          1
              / (1
                  + StrictMath.exp(
                      -baseline.technology().intercept() - 0.02 * Math.min(10, year - FIRST)));
      double output =
          StrictMath.pow(
              share * StrictMath.pow(supplies[1], 0.3)
                  + (1 - share) * StrictMath.pow(supplies[0], 0.3),
              1 / 0.3);
      for (int s = 0; s < 2; s++) {
        assertEquals(
            baseline.technology().level().at(year)
                + StrictMath.log(
                    (s == 1 ? share : 1 - share) * StrictMath.pow(supplies[s] / output, -0.7)),
            prices.at(year)[s],
            1e-8);
      }
      assertEquals(1.05, supplies[2] / baseline.spending().at(year), 1e-8);
    }
    assertArrayEquals(result.steadyState().prices().at(0), prices.at(FIRST + YEARS - 1), 1e-7);
    assertEquals(
        result.steadyState().enrolment(result.steadyState().first()),
        result.path().enrolment(FIRST + YEARS - 1),
        1e-7);
  }

  @Test
  void aNullPolicyChangesNothing() {
    Baseline baseline = baseline(true, -0.7);
    Scenario after =
        new PolicyEffects(baseline, new Reform(FIRST + 5, 0, 0, 0, 0.15, true)).general().path();
    Scenario before = baseline.path();
    for (int year = FIRST + 5; year < FIRST + 40; year++) {
      assertArrayEquals(baseline.prices().at(year), after.prices().at(year), 1e-9);
      assertEquals(before.enrolment(year), after.enrolment(year), 1e-9);
      assertArrayEquals(new double[3], after.welfare(before, 0, year - 10), 1e-9);
    }
  }

  @Test
  void onlyWithPerfectSubstitutesAndAFixedTaxIsGeneralEquilibriumPartial() {
    Reform reform = new Reform(FIRST + 5, 1500, 0, 0, 0.15, false);
    DoubleUnaryOperator ratio =
        slope -> {
          Baseline baseline = baseline(true, slope);
          PolicyEffects effects = new PolicyEffects(baseline, reform);
          double before = baseline.path().enrolment(FIRST + 50);
          return (effects.general().path().enrolment(FIRST + 50) - before)
              / (effects.partial().path().enrolment(FIRST + 50) - before);
        };
    assertEquals(1, ratio.applyAsDouble(0), 1e-7);
    assertTrue(ratio.applyAsDouble(-0.7) < 0.7);
  }

  @Test
  void aSmallSubsidyIsWorthItsPresentValueToThoseWhoWouldGoAnyway() {
    Baseline baseline = baseline(false, -0.7);
    Scenario before = baseline.path();
    double[] gains =
        new PolicyEffects(baseline, new Reform(FIRST, 1, 0, 0, 0.15, false))
            .partial()
            .path()
            .welfare(before, 0, FIRST + 20);
    Households households = new Households(baseline.economy());
    Households.Cohort cohort = households.cohort(0, FIRST + 20, baseline.prices());
    double[] weights = households.weights(0, FIRST + 20, cohort, 1);
    LifeCycle.Plan plan = cohort.plans().get(1);
    assertEquals(0, gains[0], 1e-12);
    assertEquals(
        1,
        gains[1]
            * 0.1
            * Vectors.dot(weights, plan.consumptionUtility())
            / ((1 + 1 / 1.05) * Vectors.dot(weights, Elementary.exp(plan.logWorth))),
        1e-4);
  }

  @Test
  void aBudgetThatNoTaxCanBalanceIsAnErrorWithTheResiduals() {
    String message =
        assertThrows(
                EstimationException.class,
                () ->
                    new PolicyEffects(
                            baseline(true, -0.7), new Reform(FIRST + 5, 0, 0, 20, 0.15, true))
                        .general())
            .getMessage();
    assertTrue(message.matches(".*residual went: \\d\\.\\de[-+]\\d+, \\d.*"), message);
  }

  @Test
  void fewerMassPointsKeepTheMomentsAndTheTableIsTheNormal() {
    MassPoints all =
        new MassPoints(
            new double[] {-2, -0.5, 0, 0.3, 0.9, 2},
            new double[] {0.02, 0.2, 0.3, 0.3, 0.15, 0.03});
    MassPoints few = all.reducedTo(3);
    for (int power = 0; power < 6; power++) {
      int k = power;
      assertEquals(
          Vectors.dot(all.masses(), Vectors.map(all.points(), x -> StrictMath.pow(x, k))),
          Vectors.dot(few.masses(), Vectors.map(few.points(), x -> StrictMath.pow(x, k))),
          1e-12);
    }
    double[] grid = Vectors.grid(-10, 10, 7777);
    assertArrayEquals(
        Vectors.map(grid, StandardNormal::cdf), Vectors.map(grid, NormalTable::cdf), 1e-10);
  }
}
