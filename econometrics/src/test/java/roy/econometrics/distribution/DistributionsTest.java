package roy.econometrics.distribution;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are R's pnorm, qnorm, qt, pt and pchisq. */
class DistributionsTest {
  @ParameterizedTest
  @CsvSource({
    "-37, 5.7255712225245771e-300, -689.03058557689064",
    "-12.5, 3.7325642988777138e-36, -81.575967870743881",
    "-11.99, 2.004525837372423e-33, -75.289900526101732",
    "-5, 2.8665157187919391e-07, -15.064998393988725",
    "-1.03, 0.15150500278834367, -1.8871366328726786",
    "0.2, 0.57925970943910299, -0.54600435372277423",
    "3, 0.9986501019683699, -0.0013508099647481938",
    "7.7, 0.99999999999999323, -6.8033115407739832e-15"
  })
  void theNormalDistributionFunctionIsAccurateFarIntoTheTails(double x, double cdf, double logCdf) {
    assertEquals(1, StandardNormal.cdf(x) / cdf, 3e-14);
    assertEquals(1, StandardNormal.logCdf(x) / logCdf, 3e-14);
    assertEquals(1, StandardNormal.inverseMills(x) * cdf / StandardNormal.density(x), 3e-14);
  }

  @ParameterizedTest
  @CsvSource({
    "1e-300, -37.047096299361201",
    "1e-10, -6.3613409024040557",
    "0.025, -1.9599639845400538",
    "0.3, -0.52440051270804067",
    "0.5001, 0.00025066283008800752",
    "0.999, 3.0902323061678132"
  })
  void soIsItsQuantile(double p, double quantile) {
    assertEquals(quantile, StandardNormal.quantile(p), 2e-15 * Math.max(1, Math.abs(quantile)));
  }

  @ParameterizedTest
  @CsvSource({"2.3646242515927844,  0.073871196212922596,  0.85597710751814104"})
  void tailsAgree(double critical, double twoSided, double chiSquared) {
    assertEquals(critical, Tails.critical95(7), 1e-11);
    assertEquals(twoSided, Tails.twoSided(2.1, 7), 1e-13);
    assertEquals(chiSquared, Tails.chiSquared(10.2, 16), 1e-13);
  }
}
