package roy.econometrics.learning;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * A prior that types differ little in their grades and wages, unless the data says otherwise.
 *
 * <p>The data gives the sum of what types and abilities add to the variance of an outcome well, and
 * its split poorly. The square of any error in a type's effect is then taken from the ability's own
 * variance, so that maximum likelihood makes abilities too small and too much alike. The gap
 * between two types gets Student's t, whose tails leave a large gap that is well measured as it is.
 */
final class TypePrior {
  private static final double DEGREES = 4;

  /** In standard deviations of the outcome. */
  private static final double SCALE = 0.25;

  /** The places of the dummies of all types but the last, among the equation's terms. */
  private final int[] places;

  private final double scale;

  TypePrior(LearningModel model, int equation, double outcomeDeviation) {
    Regressor[] terms = model.outcomes().get(equation).terms();
    places =
        IntStream.range(0, terms.length)
            .filter(
                j ->
                    model.shrinkTypes()
                        && outcomeDeviation > 0
                        && IntStream.range(0, model.types())
                            .anyMatch(type -> terms[j].isSlot(model.slots().type(type))))
            .toArray();
    scale = SCALE * outcomeDeviation;
  }

  /** Up to a constant. */
  double logDensity(double[] coefficients) {
    return places.length == 0
        ? 0
        : -(DEGREES + places.length)
            / 2
            * Elementary.log(1 + distance(coefficients) / (DEGREES * scale * scale));
  }

  /**
   * Adds the precision of the normal that has the same slope at these coefficients, to the lower
   * triangle of a regression in which the equation's terms begin at {@code first}.
   */
  void addTo(double[][] gram, int first, double[] coefficients) {
    double precision =
        (DEGREES + places.length) / (DEGREES * scale * scale + distance(coefficients));
    for (int r = 0; r < places.length; r++) {
      for (int s = 0; s <= r; s++) {
        gram[first + places[r]][first + places[s]] +=
            2 * precision * ((r == s ? 1 : 0) - 1.0 / (places.length + 1));
      }
    }
  }

  /**
   * Twice the sum of squares of all types' effects about their mean. With two it is the square of
   * their gap.
   */
  private double distance(double[] coefficients) {
    double[] effects = Vectors.take(coefficients, places);
    double sum = Vectors.sum(effects);
    return 2 * (Vectors.dot(effects, effects) - sum * sum / (places.length + 1));
  }
}
