package roy.econometrics.learning;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;

/**
 * G(z) = E max(z + ε, 0) for a standard normal ε, from a table. A kink that is softened by a
 * variance v is √v G(z / √v), and its mean over a further normal is the same with the two variances
 * added.
 */
final class Softened {
  private static final int REACH = 6;
  private static final int PER_UNIT = 256;
  private static final double[] TABLE =
      Vectors.generate(
          2 * REACH * PER_UNIT + 2,
          k -> {
            double z = (double) k / PER_UNIT - REACH;
            return z * StandardNormal.cdf(z) + StandardNormal.density(z);
          });

  private Softened() {}

  static double kink(double z) {
    if (!(z > -REACH && z < REACH)) {
      return Math.max(z, 0);
    }
    double place = (z + REACH) * PER_UNIT;
    int below = (int) place;
    return TABLE[below] + (place - below) * (TABLE[below + 1] - TABLE[below]);
  }
}
