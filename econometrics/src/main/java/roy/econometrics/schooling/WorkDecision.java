package roy.econometrics.schooling;

import roy.econometrics.distribution.Quadrature;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;

/**
 * One year's choice to work, before its shocks are known (equation 48). A person works when exp(m +
 * σε) + lead + ν > 0, for independent standard normals ε of the wage and ν of leisure.
 *
 * <p>Where either shock dominates, the choice is nearly a step in it, which a quadrature over that
 * shock misses. So the axes are turned by 45°, to u = (ε − ν) / √2 and v = (ε + ν) / √2. The person
 * then works when v exceeds a bound whose slope in u lies between −1 and 1. The integral over v has
 * a closed form, and that over u is smooth for all parameters.
 *
 * @param surplus the mean of the gain from working, where it is positive
 * @param working the chance of working, and {@code home} that of not; each is exact in its own tail
 * @param ofSurplus its derivatives by m, the lead and log σ, and {@code ofHome} likewise
 */
record WorkDecision(double surplus, double working, double home, Slopes ofSurplus, Slopes ofHome) {
  record Slopes(double logPay, double lead, double logSigma) {}

  private static final Quadrature POINTS = Quadrature.normal(1, 8);
  private static final double ROOT_TWO = Math.sqrt(2);

  /**
   * {@code logPay} is m, and {@code lead} what working adds to the future, less the mean of
   * leisure.
   */
  static WorkDecision of(double logPay, double lead, double sigma) {
    double logSigma = Elementary.log(sigma);
    double surplus = 0;
    double working = 0;
    double home = 0;
    double paid = 0;
    double paidBySigma = 0;
    double[] ofHome = new double[3];
    for (int k = 0; k < POINTS.size(); k++) {
      double u = POINTS.nodes()[k][0];
      double weight = POINTS.weights()[k];
      // At the bound, y = log(σ · pay) solves y + exp(y) = z.
      double y = logOfWrightOmega(logSigma + logPay + sigma * (ROOT_TWO * u - lead));
      double pay = Elementary.exp(y) / sigma;
      double shock = (y - logSigma - logPay) / sigma;
      double bound = ROOT_TWO * shock - u;
      double density = StandardNormal.density(bound);
      double tail = StandardNormal.tail(bound, density);
      double above = bound > 0 ? tail : 1 - tail;
      double earned =
          Elementary.exp(logPay + sigma * u / ROOT_TWO + sigma * sigma / 4)
              * StandardNormal.cdf(sigma / ROOT_TWO - bound);
      surplus += weight * (earned + (lead - u / ROOT_TWO) * above + density / ROOT_TWO);
      working += weight * above;
      home += weight * (bound > 0 ? 1 - tail : tail);
      paid += weight * earned;
      paidBySigma += weight * (earned * (u / ROOT_TWO + sigma / 2) + pay * density / ROOT_TWO);
      double byLead = -weight * density * ROOT_TWO / (1 + sigma * pay);
      ofHome[0] += byLead * pay;
      ofHome[1] += byLead;
      ofHome[2] += byLead * pay * shock * sigma;
    }
    return new WorkDecision(
        surplus,
        working,
        home,
        new Slopes(paid, working, sigma * paidBySigma),
        new Slopes(ofHome[0], ofHome[1], ofHome[2]));
  }

  /** The first guess is within 0.1, and each of Halley's steps cubes the error. */
  private static double logOfWrightOmega(double z) {
    double y =
        z > 2
            ? Elementary.log(z - 0.7 * Elementary.log(z))
            : z > -2.5 ? -0.5671 + z * (0.6381 - 0.0700 * z) : z;
    for (int step = 0; step < 2; step++) {
      double power = Elementary.exp(y);
      double gap = y + power - z;
      y -= gap / (1 + power - gap * power / (2 + 2 * power));
    }
    return y;
  }
}
