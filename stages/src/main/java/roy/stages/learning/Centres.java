package roy.stages.learning;

import java.util.stream.IntStream;
import roy.econometrics.learning.Regressor;
import roy.econometrics.linalg.Vectors;

/**
 * What has been taken from traits that lie far from zero, such as a year of birth. Starts and
 * priors would otherwise depend on their origins. A trait is centred only in a term whose equation
 * also has that term without it, as an intercept is, so the model stays the same.
 *
 * @param byTrait zero for those that are as the data has them
 */
record Centres(double[] byTrait) {
  /** In standard deviations. A nearer trait does no harm, and a dummy keeps its zeros. */
  private static final double FAR = 2;

  /** That of a trait. */
  static double of(double[] values) {
    double[] ones = Vectors.constant(values.length, 1);
    double mean = Vectors.mean(values, ones);
    double deviation = Vectors.deviation(values, ones);
    return Math.abs(mean) > FAR * deviation && deviation > 1e-9 * Math.abs(mean) ? mean : 0;
  }

  /**
   * Turns coefficients for the traits as the data has them into those for the centred ones, or with
   * a sign of −1 back.
   */
  void move(Regressor[] terms, double[] coefficients, int from, double sign) {
    for (int j = 0; j < terms.length; j++) {
      Regressor term = terms[j];
      if (byTrait[term.trait()] != 0 && !Double.isNaN(coefficients[from + j])) {
        int base =
            IntStream.range(0, terms.length)
                .filter(
                    k ->
                        terms[k].trait() == 0
                            && terms[k].function() == null
                            && terms[k].belief() == term.belief()
                            && terms[k].slots()[0] == term.slots()[0])
                .findFirst()
                .orElseThrow();
        coefficients[from + base] += sign * byTrait[term.trait()] * coefficients[from + j];
      }
    }
  }
}
