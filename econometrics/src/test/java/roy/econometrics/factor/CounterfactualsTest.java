package roy.econometrics.factor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/** The counterfactuals of a model with known parameters, against closed forms and brute force. */
class CounterfactualsTest {
  private static final double FREE = Equation.FREE;
  private static final double SIGMA = 0.8;
  private static final Columns X =
      Columns.of(Vectors.constant(40_000, 1), Vectors.generate(40_000, i -> i % 2));
  private static final double[] DISCOUNTS = {1, 0.9, 0.81};
  private static final double[][] PROFILES = {{-0.081, 0, 0.1}, {0.162, 0, -0.2}};
  private static final Period PERIOD = new Period(0, DISCOUNTS, PROFILES, 2, true);
  private static final NormalMixture SKEWED =
      new NormalMixture(new double[] {0.8, 0.2}, new double[] {-0.2, 0.8}, new double[] {0.1, 0.3});

  /** Y0 = 1 + 0.5a + 0.2b, Y1 = 1.1 + 0.3x + 0.9a − 0.1b. People know a, and not b. */
  private static FactorParameters parameters(NormalMixture first) {
    List<Equation> outcomes =
        IntStream.range(0, 2)
            .mapToObj(
                s ->
                    new Equation(
                        "y" + s,
                        0,
                        false,
                        Equation.Domain.at(s),
                        new int[] {0, 1},
                        new double[] {FREE, FREE},
                        1))
            .toList();
    FactorModel model =
        new FactorModel(
            List.of(new Factor("a", 2, true), new Factor("b", 1, false)),
            outcomes,
            Optional.of(Choice.gainLessCost(new int[] {0}, new double[] {-0.4, 0})));
    return new FactorParameters(
        model,
        new double[][] {{1, 0, 0.5, 0.2}, {1.1, 0.3, 0.9, -0.1}, {-0.2, 0, 0, 0}},
        new double[] {0.09, 0.16, 1},
        new NormalMixture[] {first, NormalMixture.normal(0.5)},
        new double[0],
        1 / SIGMA);
  }

  private static PotentialOutcomes people(NormalMixture first) {
    FactorParameters parameters = parameters(first);
    return new Population(parameters.model(), X, X.get(0), List.of(PERIOD), RandomStream.of(1, 0))
        .at(parameters);
  }

  private static double[] gain(PotentialOutcomes people) {
    return Vectors.plus(people.total(1), -1, people.total(0));
  }

  /** The index is −0.2 + 0.375x + a + e, so with Var(a) = 1 its deviation is √2. */
  @Test
  void withNormalFactorsTheReturnsAreHeckmans() {
    PotentialOutcomes people = people(NormalMixture.normal(1));
    double[] z = {-0.2 / Math.sqrt(2), 0.175 / Math.sqrt(2)};
    double slope = 0.4 / Math.sqrt(2);
    double treated = 0;
    double marginal = 0;
    for (int x = 0; x < 2; x++) {
      treated += (0.1 + 0.3 * x) * StandardNormal.cdf(z[x]) + slope * StandardNormal.density(z[x]);
      marginal += (0.1 + 0.3 * x - slope * z[x]) * StandardNormal.density(z[x]);
    }
    assertEquals(
        treated / (StandardNormal.cdf(z[0]) + StandardNormal.cdf(z[1])),
        Vectors.mean(gain(people), people.choosing(1)),
        0.004);
    assertEquals(
        marginal / (StandardNormal.density(z[0]) + StandardNormal.density(z[1])),
        Vectors.mean(gain(people), people.atMargin(0)),
        0.004);
    double[] resistances = {0.1, 0.5, 0.8};
    assertArrayEquals(
        Vectors.map(resistances, u -> 0.25 - slope * StandardNormal.quantile(u)),
        people.byResistance(resistances).apply(gain(people)),
        0.006);
    NetGains margin = NetGains.atMargin(people);
    assertEquals(Vectors.mean(gain(people), people.atMargin(0)), margin.cost(), 1e-12);
    assertEquals(0.5, margin.negative(), 0.002);
  }

  /** Draws each age's earnings, as Appendix D describes them, and lets people choose. */
  @Test
  void moneyRegretAndSwitchingAgreeWithBruteForce() {
    Random random = new Random(7);
    int n = 1_000_000;
    double toLog = 2 / 2.71;
    double[] annual = {0.3 * 2 / Math.sqrt(2.4661), 0.4 * 2 / Math.sqrt(2.4661)};
    double[][] money = new double[2][n];
    double[] regret = new double[n];
    double[] college = new double[n];
    double[] enters = new double[n];
    for (int i = 0; i < n; i++) {
      double a =
          random.nextDouble() < 0.8
              ? -0.2 + Math.sqrt(0.1) * random.nextGaussian()
              : 0.8 + Math.sqrt(0.3) * random.nextGaussian();
      double b = Math.sqrt(0.5) * random.nextGaussian();
      double[] expected = {1 + 0.5 * a, 1.1 + 0.3 * (i % 2) + 0.9 * a};
      double[] unknown = {0.2 * b, -0.1 * b};
      double[] utility = new double[2];
      for (int s = 0; s < 2; s++) {
        for (int age = 0; age < 3; age++) {
          double log =
              toLog * (expected[s] + unknown[s])
                  + PROFILES[s][age]
                  + annual[s] * random.nextGaussian();
          money[s][i] += DISCOUNTS[age] * StrictMath.exp(log);
          utility[s] += DISCOUNTS[age] * log / 2;
        }
      }
      double cost = 0.1 + 0.2 * SIGMA - 0.4 * a - SIGMA * random.nextGaussian();
      double premium =
          (annual[1] * annual[1] - annual[0] * annual[0] + toLog * toLog * 0.5 * (0.01 - 0.04))
              / 2
              / toLog;
      college[i] = expected[1] - expected[0] > cost ? 1 : 0;
      regret[i] = utility[1] - utility[0] < cost ? 1 : 0;
      enters[i] = utility[1] - utility[0] + premium > cost ? 1 : 0;
    }
    PotentialOutcomes people = people(SKEWED);
    assertEquals(
        1,
        Vectors.mean(people.earnings(1), people.choosing(1)) / Vectors.mean(money[1], college),
        0.005);
    assertEquals(
        1,
        Vectors.mean(people.earnings(0), people.choosing(1)) / Vectors.mean(money[0], college),
        0.005);
    NetGains net = NetGains.choosing(people, 1);
    assertEquals(Vectors.mean(regret, college), net.negative(), 0.004);
    Switching switching = Switching.informedAndCompensated(people);
    assertEquals(
        Vectors.mean(enters, Vectors.map(college, c -> 1 - c)), switching.entering(), 0.004);
    assertEquals(1 - Vectors.mean(enters, college), switching.leaving(), 0.004);
    double[] gains = Vectors.generate(n / 2, i -> money[1][2 * i] - money[0][2 * i]);
    double deviation = Vectors.deviation(gains, Vectors.constant(n / 2, 1));
    assertEquals(
        1,
        new Forecasts(people, Set.of(), new double[] {1, 0}).earningsVariance(new double[] {-1, 1})
            / (deviation * deviation),
        0.03);
  }

  /**
   * Twelve ages with a persistence of 0.7 and a deviation of 0.6, about a person's effect that is
   * the outcome's shock.
   */
  @Test
  void theDeviationInMoneyIsThatOfNormalShocksAndGivesBackMeanEarnings() {
    Random random = new Random(8);
    double[] discounts = Vectors.generate(12, age -> StrictMath.pow(0.95, age));
    List<double[]> residuals = new ArrayList<>();
    double[] money = new double[100_000];
    double[] means = new double[money.length];
    for (int i = 0; i < money.length; i++) {
      double effect = 0.3 * random.nextGaussian();
      double shock = 0.6 * random.nextGaussian();
      double[] own = new double[12];
      for (int age = 0; age < own.length; age++) {
        own[age] = effect + shock;
        shock = 0.7 * shock + 0.6 * Math.sqrt(0.51) * random.nextGaussian();
      }
      money[i] = Vectors.dot(discounts, Vectors.map(own, StrictMath::exp));
      means[i] = Vectors.mean(own, discounts);
      own[i % 12] = Double.NaN;
      residuals.add(own);
    }
    double deviation = YearlyShocks.deviationInMoney(residuals, discounts, new double[12], 0.7);
    assertEquals(0.6, deviation, 0.01);
    double[] ones = Vectors.constant(money.length, 1);
    Period.Risk risk =
        new Period(
                0,
                discounts,
                new double[1][12],
                Vectors.sum(discounts),
                List.of(new YearlyShocks(0.7, deviation)))
            .risk(0, StrictMath.pow(Vectors.deviation(means, ones), 2));
    assertEquals(
        1, risk.mean() / (Vectors.sum(discounts) * StrictMath.exp((0.09 + 0.36) / 2)), 0.005);
    assertEquals(1, Math.sqrt(risk.variance()) / Vectors.deviation(money, ones), 0.02);
  }

  /**
   * With a standard normal a, the compensation is (0.9² − 0.5²) toLog / 2, and the index loses a.
   */
  @Test
  void notKnowingAFactorCostsTheUtilityOfItsSpread() {
    double loss = 0.28 * 2 / 2.71 / SIGMA;
    assertEquals(
        (StandardNormal.cdf(-0.2 - loss) + StandardNormal.cdf(0.175 - loss)) / 2,
        Switching.withoutButCompensated(people(NormalMixture.normal(1)), 0).share(),
        1e-9);
  }

  @Test
  void knowingAFactorRemovesItsShareOfTheVariance() {
    Forecasts forecasts = new Forecasts(people(SKEWED), Set.of(0), new double[] {1, 0});
    assertEquals(0.09 * 0.5 + 0.25, forecasts.totalError(new double[] {-1, 1}).variance(), 1e-12);
    assertEquals(0.09 * 0.5 + 0.25 + SIGMA * SIGMA, forecasts.netGainError().variance(), 1e-12);
  }

  @Test
  void aPolicyMovesTheShareThatTheProbitSays() {
    PotentialOutcomes people = people(NormalMixture.normal(1));
    PolicyResponse all = new PolicyResponse(people, Columns.of(X.get(0), X.get(0)));
    assertEquals(
        (StandardNormal.cdf(0.175 / Math.sqrt(2)) - StandardNormal.cdf(-0.2 / Math.sqrt(2))) / 2,
        all.rise(),
        1e-3);
    PolicyResponse none = new PolicyResponse(people, X);
    assertEquals(0, none.change(people::earnings), 1e-12);
    assertArrayEquals(new double[10], none.takersByDecile(people.earnings(0)), 1e-12);
  }

  @Test
  void theLikelihoodIsTheIntegralOverTheFactors() {
    FactorParameters parameters = parameters(SKEWED);
    Columns x = X.take(new int[] {0, 1, 2, 3});
    FactorData data =
        new FactorData(x, new double[][] {{0.7, 2.1, 1.4, Double.NaN}}, new int[] {0, 1, 1, 0});
    double expected = 0;
    for (int i = 0; i < 4; i++) {
      int s = data.levels()[i];
      double sum = 0;
      for (double a : Vectors.grid(-6, 6, 601)) {
        double mean = s == 0 ? 1 + 0.5 * a : 1.1 + 0.3 * (i % 2) + 0.9 * a;
        double sd = Math.sqrt(s == 0 ? 0.09 + 0.02 : 0.16 + 0.005);
        sum +=
            0.02
                * SKEWED.density(a)
                * StandardNormal.cdf((2 * s - 1) * (-0.2 + 0.375 * (i % 2) + a))
                * (i == 3 ? 1 : StandardNormal.density((data.values()[0][i] - mean) / sd) / sd);
      }
      expected += StrictMath.log(sum);
    }
    assertEquals(expected, new FactorLikelihood(parameters.model(), data).log(parameters), 1e-9);
  }
}
