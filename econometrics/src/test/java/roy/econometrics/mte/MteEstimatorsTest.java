package roy.econometrics.mte;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import roy.econometrics.Differences;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Resample;
import roy.econometrics.smoothing.Kernel;

/** The estimators recover simulated truth. Tolerances are about four of their standard errors. */
class MteEstimatorsTest {
  private static final DoubleUnaryOperator NORMAL = new NormalCurve(-0.3)::at;
  private static final DoubleUnaryOperator WAVE = u -> 0.3 * Math.cos(2 * Math.PI * u);
  private static final DoubleUnaryOperator PARABOLA =
      u -> 1.2 * (u * u - 1.0 / 3) - 1.8 * (u - 0.5);

  private static double largestError(RoyEconomy economy, DoubleUnaryOperator k, MteModel model) {
    double meanGain = model.effects(economy.sample).meanGain();
    return Vectors.max(
        Vectors.map(
            Vectors.grid(0.1, 0.9, 33),
            u -> Math.abs(meanGain + model.curve().at(u) - 0.3 - k.applyAsDouble(u))));
  }

  private static MteModel localIv(RoyEconomy economy, double bandwidth) {
    MteSample kept = economy.within(economy.support());
    return LocalIv.fit(
            kept,
            kept.propensity(Link.PROBIT, economy.estimatedPropensity().coefficients()),
            economy.support(),
            new Smoothing(Kernel.GAUSSIAN, bandwidth, 0.05))
        .model();
  }

  @Test
  void theSwitchingLikelihoodsDerivativesMatchDifferences() {
    MteSample sample = new RoyEconomy(300, 1, NORMAL).sample;
    SwitchingLikelihood likelihood =
        new SwitchingLikelihood(
            sample.resample(Resample.draw(Groups.singletons(300), RandomStream.of(1, 1))));
    SwitchingParameters at =
        new SwitchingParameters(
            new double[] {0.2, 0.1, 0.8},
            new SwitchingParameters.Arm(new double[] {1.9, 0}, 0.4, 0.5),
            new SwitchingParameters.Arm(new double[] {2, 0.2}, 0.6, -0.7));
    double[] packed = likelihood.packing().pack(at);
    Differences.checkGradient(likelihood, packed);
    Differences.checkInformation(likelihood, packed);
    SwitchingLikelihood whole = new SwitchingLikelihood(sample);
    assertArrayEquals(
        whole.at(packed).gradient(), whole.scores(packed).transposeTimes(sample.weights()), 1e-9);
  }

  @Test
  void theNormalModelRecoversItsParameters() {
    RoyEconomy economy = new RoyEconomy(60_000, 2, NORMAL);
    SwitchingParameters found = NormalSwitching.fit(economy.sample).best().parameters();
    assertArrayEquals(RoyEconomy.CHOICE, found.choice(), 0.035);
    assertArrayEquals(new double[] {2.3, 0.3}, found.treated().coefficients(), 0.01);
    assertEquals(-0.2, found.treated().covariance(), 0.012);
    assertEquals(0.1, found.untreated().covariance(), 0.012);
    assertTrue(largestError(economy, NORMAL, found.model()) < 0.03);
  }

  @Test
  void localIvRecoversNormalAndOtherCurvesAsItsBandwidthShrinks() {
    for (DoubleUnaryOperator k : List.of(NORMAL, WAVE)) {
      double previous = Double.POSITIVE_INFINITY;
      for (int n : new int[] {10_000, 1_000_000}) {
        RoyEconomy economy = new RoyEconomy(n, 3, k);
        double error = largestError(economy, k, localIv(economy, 0.4 * Math.pow(n, -1.0 / 7)));
        assertTrue(error < previous);
        previous = error;
      }
      assertTrue(previous < 0.05, "the largest error is " + previous);
    }
  }

  @Test
  void thePapersFixedBandwidthFlattensACurvedMteHoweverLargeTheSample() {
    RoyEconomy economy = new RoyEconomy(400_000, 4, WAVE);
    assertTrue(largestError(economy, WAVE, localIv(economy, 0.322)) > 0.15);
  }

  @Test
  void aFlatMteComesOutAtItsLevel() {
    RoyEconomy economy = new RoyEconomy(200_000, 5, u -> 0);
    assertTrue(largestError(economy, u -> 0, localIv(economy, 0.322)) < 0.025);
    assertTrue(
        largestError(
                economy, u -> 0, NormalSwitching.fit(economy.sample).best().parameters().model())
            < 0.015);
  }

  @Test
  void polynomialsSplinesAndTheSeparateApproachRecoverAParabola() {
    RoyEconomy economy = new RoyEconomy(300_000, 6, PARABOLA, u -> 0.3 * (u - 0.5));
    Propensity p = economy.estimatedPropensity();
    for (Spline spline : List.of(new Spline(2, List.of()), new Spline(2, List.of(0.4)))) {
      SplineMte.Separate separate = SplineMte.separate(economy.sample, p.probabilities(), spline);
      for (SplineMte.Outcome gain :
          List.of(SplineMte.pooled(economy.sample, p.probabilities(), spline), separate.gain())) {
        assertTrue(
            largestError(
                    economy,
                    PARABOLA,
                    new MteModel(
                        Link.PROBIT,
                        p.coefficients(),
                        gain.coefficients(),
                        spline.curve(gain.curve())))
                < 0.04);
      }
      assertArrayEquals(new double[] {2, 0.1}, separate.untreated().coefficients(), 0.01);
    }
  }

  @Test
  void withOneBinaryInstrumentTheSeparateLineGivesWaldAndLocalIvRefuses() {
    int n = 2000;
    RandomStream random = RandomStream.of(7, 0);
    double[] ones = Vectors.constant(n, 1);
    double[] z = Vectors.generate(n, i -> i % 2);
    double[] s = Vectors.map(z, value -> random.uniform() < 0.3 + 0.3 * value ? 1 : 0);
    double[] y = Vectors.map(s, value -> value * random.uniform() + random.normal());
    MteSample sample =
        new MteSample(
            y,
            s,
            Basis.of(Columns.of(ones)),
            List.of("one"),
            Basis.of(Columns.of(ones, z)),
            List.of("one", "z"),
            ones);
    Propensity p = sample.propensity(Link.LOGIT, sample.fitChoice(Link.LOGIT).coefficients());
    double[] other = Vectors.plus(ones, -1, z);
    double low = Vectors.mean(s, other);
    double high = Vectors.mean(s, z);

    Spline line = new Spline(1, List.of());
    SplineMte.Outcome gain = SplineMte.separate(sample, p.probabilities(), line).gain();
    double wald = (Vectors.mean(y, z) - Vectors.mean(y, other)) / (high - low);
    assertEquals(
        wald, gain.coefficients()[0] + line.curve(gain.curve()).at((low + high) / 2), 1e-8);
    String refusal =
        assertThrows(
                EstimationException.class,
                () -> LocalIv.fit(sample, p, Support.FULL, Smoothing.PAPER))
            .getMessage();
    assertTrue(refusal.contains("takes only 2 values"), refusal);
    assertThrows(
        EstimationException.class, () -> SplineMte.pooled(sample, p.probabilities(), line));
    assertThrows(
        EstimationException.class,
        () -> SplineMte.separate(sample, p.probabilities(), new Spline(2, List.of())));
  }

  @Test
  void theBoundsAreWhatThePotentialOutcomesGive() {
    RoyEconomy economy = new RoyEconomy(400_000, 8, NORMAL);
    Support support = new Support(0.1, 0.8);
    MteSample kept = economy.within(support);
    double[] p =
        kept.propensity(Link.PROBIT, economy.estimatedPropensity().coefficients()).probabilities();
    OutcomeBounds bounds =
        OutcomeBounds.fit(kept, p, support, new Smoothing(Kernel.GAUSSIAN, 0.1, 0.05), 0, 5);
    double[] u = Vectors.map(economy.v, StandardNormal::cdf);
    DoubleBinaryOperator filled =
        (y1, y0) ->
            Vectors.mean(
                Vectors.generate(
                    u.length,
                    i ->
                        (u[i] < 0.8 ? economy.treated[i] : y1)
                            - (u[i] > 0.1 ? economy.untreated[i] : y0)),
                economy.sample.weights());
    assertEquals(filled.applyAsDouble(0, 5), bounds.lower(), 0.015);
    assertEquals(filled.applyAsDouble(5, 0), bounds.upper(), 0.015);
  }

  @Test
  void theLinearityTestsCovarianceIsThatOfItsEstimatesAcrossSamples() {
    // A large gain makes the error in P matter: without the correction the variance is well off.
    int samples = 600;
    double[] estimates = new double[samples];
    double variance = 0;
    for (int r = 0; r < samples; r++) {
      MteSample sample = new RoyEconomy(1500, 100 + r, u -> 5).sample;
      LinearityTest test =
          LinearityTest.fit(sample, sample.fitChoice(Link.PROBIT), sample.weights(), List.of())
              .get(1);
      estimates[r] = test.nonlinear()[1];
      variance += test.covariance()[1][1] / samples;
    }
    assertEquals(
        1, Math.sqrt(variance) / Vectors.deviation(estimates, Vectors.constant(samples, 1)), 0.12);
  }
}
