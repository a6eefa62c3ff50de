package roy.econometrics.schooling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.econometrics.distribution.StandardNormal;

class WorkDecisionTest {
  /**
   * The expected values are sums over 4,001 points of the wage's shock, with the shock to leisure
   * in closed form.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.3, 0.6, 1.5})
  void theChanceOfWorkingIsRightWhicheverShockDominates(double sigma) {
    for (double logPay : new double[] {-4, -1, 0, 1, 2, 3.5}) {
      for (double share : new double[] {-1, 0, 0.3, 0.7, 1, 1.4, 3}) {
        double lead = -share * (StrictMath.exp(logPay) + 0.5);
        double working = 0;
        double surplus = 0;
        for (int k = -2000; k <= 2000; k++) {
          double weight = 0.005 * StandardNormal.density(0.005 * k);
          double gain = StrictMath.exp(logPay + sigma * 0.005 * k) + lead;
          working += weight * StandardNormal.cdf(gain);
          surplus += weight * (gain * StandardNormal.cdf(gain) + StandardNormal.density(gain));
        }
        WorkDecision ours = WorkDecision.of(logPay, lead, sigma);
        assertEquals(working, ours.working(), 2e-4, logPay + " " + lead);
        assertEquals(1 - working, ours.home(), 2e-4);
        assertEquals(surplus, ours.surplus(), 2e-4 * (1 + surplus));
      }
    }
  }
}
