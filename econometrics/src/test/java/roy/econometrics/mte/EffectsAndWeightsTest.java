package roy.econometrics.mte;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/** Averages of the true MTE equal the mean gain of the simulated people whom they concern. */
class EffectsAndWeightsTest {
  private static final Curve CURVE = SimulatedCurve.of(Support.FULL, -0.3, new double[] {0.5, -1});
  private static final RoyEconomy ECONOMY = new RoyEconomy(1_000_000, 9, CURVE::at);
  private static final MteModel TRUTH =
      new MteModel(Link.PROBIT, RoyEconomy.CHOICE, new double[] {0.3, 0.2}, CURVE);

  private static double moved(DoubleUnaryOperator newPropensity) {
    return ECONOMY.meanGain(
        i ->
            ECONOMY.v[i] > ECONOMY.index(i)
                && StandardNormal.cdf(ECONOMY.v[i])
                    < newPropensity.applyAsDouble(ECONOMY.index(i)));
  }

  @Test
  void theAverageAndTheMarginalEffects() {
    Effects effects = TRUTH.effects(ECONOMY.sample);
    assertEquals(ECONOMY.meanGain(i -> true), effects.ate(), 0.003);
    assertEquals(ECONOMY.meanGain(i -> ECONOMY.sample.treated()[i] == 1), effects.tt(), 0.003);
    assertEquals(ECONOMY.meanGain(i -> ECONOMY.sample.treated()[i] == 0), effects.tut(), 0.003);
    assertEquals(
        ECONOMY.meanGain(i -> Math.abs(ECONOMY.index(i) - ECONOMY.v[i]) < 0.05),
        effects.mprte().index(),
        0.012);

    // A finite rise in P cannot move those already near 1, so this compares within a narrower
    // range.
    Curve inner = SimulatedCurve.of(new Support(0.05, 0.9), -0.3, new double[] {0.5, -1});
    Effects within =
        new MteModel(Link.PROBIT, RoyEconomy.CHOICE, TRUTH.gain(), inner).effects(ECONOMY.sample);
    Function<DoubleUnaryOperator, DoubleUnaryOperator> inRange =
        change ->
            index ->
                inner.range().contains(StandardNormal.cdf(index))
                    ? change.applyAsDouble(StandardNormal.cdf(index))
                    : 0;
    assertEquals(moved(inRange.apply(p -> p + 0.01)), within.mprte().additive(), 0.025);
    assertEquals(moved(inRange.apply(p -> p * 1.02)), within.mprte().proportional(), 0.03);
    assertTrue(within.mprte().additive() - within.mprte().proportional() > 0.08);
  }

  @Test
  void aPolicysEffectAndItsWeight() {
    double[] before = ECONOMY.sample.zTimes(RoyEconomy.CHOICE);
    double[] after = Vectors.map(before, index -> index + 0.5);
    double[] ones = ECONOMY.sample.weights();
    Support support = new Support(0.2, 0.7);
    PolicyEffect effect =
        PolicyEffect.of(
            CURVE, Link.PROBIT, before, after, ECONOMY.sample.xTimes(TRUTH.gain()), ones, support);
    double[] movers =
        IntStream.range(0, before.length)
            .filter(i -> before[i] < ECONOMY.v[i] && ECONOMY.v[i] < after[i])
            .mapToDouble(i -> StandardNormal.cdf(ECONOMY.v[i]))
            .toArray();
    assertEquals(moved(index -> StandardNormal.cdf(index + 0.5)), effect.prte(), 0.006);
    assertEquals((double) movers.length / before.length, effect.after() - effect.before(), 0.002);
    assertEquals(
        (double) Vectors.where(movers, u -> !support.contains(u)).length / movers.length,
        effect.outsideSupport(),
        0.006);

    double[] weight =
        MteWeights.prte(
            Vectors.map(before, StandardNormal::cdf),
            Vectors.map(after, StandardNormal::cdf),
            ones,
            10);
    assertArrayEquals(
        Vectors.generate(
            10, j -> 10.0 * Vectors.where(movers, u -> (int) (10 * u) == j).length / movers.length),
        weight,
        0.04);
  }

  @Test
  void theMteUnderIvsWeightsEqualsTheIvEstimate() {
    MteSample sample = ECONOMY.sample;
    Columns p = Columns.of(ECONOMY.estimatedPropensity().probabilities());
    LinearFit iv =
        LinearRegression.fit(
            LinearProblem.of(sample.outcome(), sample.x().columns(), Vcov.HC0)
                .instrumenting(Columns.of(sample.treated()), p));
    assertEquals(
        iv.coefficients()[2], MteWeights.ivAverage(TRUTH, sample), 4 * iv.standardErrors()[2]);
  }

  @Test
  void forAUniformPropensityTheWeightsHaveTheirClosedForms() {
    MteWeights weights = new MteWeights(Support.FULL, Vectors.constant(1000, 1));
    double[] u = weights.resistances();
    assertArrayEquals(Vectors.map(u, v -> 2 * (1 - v)), weights.tt(), 1e-9);
    assertArrayEquals(Vectors.map(u, v -> 2 * v), weights.tut(), 1e-9);
    assertArrayEquals(Vectors.map(u, v -> 6 * v * (1 - v)), weights.iv(), 1e-5);
    assertArrayEquals(Vectors.map(u, v -> 6 * v * (1 - v)), weights.mprteIndex(Link.LOGIT), 1e-5);
    assertArrayEquals(Vectors.map(u, v -> 2 * v), weights.mprteProportional(), 1e-9);

    // OLS is the ATE plus E(U1 | S = 1) − E(U0 | S = 0), and here E(V | S = 1) = −1/√π.
    double[] ols = weights.ols(2, new NormalCurve(-0.2), new NormalCurve(0.05));
    double average = Vectors.dot(ols, Vectors.map(u, v -> 2 + new NormalCurve(-0.25).at(v))) / 1000;
    assertEquals(2 + (0.2 - 0.05) / Math.sqrt(Math.PI), average, 1e-4);
  }

  @Test
  void everyWeightButThatOfOlsIntegratesToOne() {
    Support support = new Support(0.05, 0.9);
    double[] p = ECONOMY.estimatedPropensity().probabilities();
    int[] rows = Arrays.copyOf(Vectors.where(p, support::contains), 5000);
    MteWeights weights =
        new MteWeights(
            support,
            new IndexDensity(
                    Vectors.take(ECONOMY.x, rows),
                    Vectors.take(p, rows),
                    Vectors.constant(5000, 1),
                    support)
                .given(1, 200));
    for (double[] weight :
        List.of(
            weights.ate(),
            weights.tt(),
            weights.tut(),
            weights.iv(),
            weights.mprteIndex(Link.PROBIT),
            weights.mprteAdditive(),
            weights.mprteProportional())) {
      assertEquals(1, Vectors.sum(weight) * support.width() / 200, 1e-12);
    }
  }
}
