package roy.econometrics.factor;

import java.util.function.IntFunction;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Vectors;

/**
 * The choice of schooling (equations 17 and 18): the level is the number of thresholds below an
 * index whose shock has variance one. The first threshold has no intercept, so a binary choice has
 * one threshold without covariates.
 *
 * @param covariates those of the index, or of the cost if the choice is restricted
 * @param thresholds the covariates of each
 * @param costLoadings for each factor, fixed or {@link Equation#FREE}; none unless the index is the
 *     expected gain less a cost, over the deviation of the cost's shock (section 7)
 */
public record Choice(int[] covariates, int[][] thresholds, double[] costLoadings) {
  /** An ordinary probit. */
  public static Choice binary(int[] covariates) {
    return ordered(covariates, new int[1][0]);
  }

  public static Choice ordered(int[] covariates, int[][] thresholds) {
    return new Choice(covariates, thresholds, new double[0]);
  }

  /** Some covariate of the outcomes must be absent from the cost, to give it a scale. */
  public static Choice gainLessCost(int[] covariates, double[] costLoadings) {
    return new Choice(covariates, new int[1][0], costLoadings);
  }

  public boolean isRestricted() {
    return costLoadings.length > 0;
  }

  public int levels() {
    return thresholds.length + 1;
  }

  public int thresholdCoefficients() {
    return Stream.of(thresholds).mapToInt(threshold -> threshold.length).sum();
  }

  /** For each person, the lower limit of each level and then the upper limit of the last. */
  double[][] limits(double[] coefficients, IntFunction<double[]> covariate, int people) {
    double[][] limits = new double[levels() + 1][];
    limits[0] = Vectors.constant(people, Double.NEGATIVE_INFINITY);
    limits[levels()] = Vectors.constant(people, Double.POSITIVE_INFINITY);
    int next = 0;
    for (int s = 0; s < thresholds.length; s++) {
      limits[s + 1] = new double[people];
      for (int j : thresholds[s]) {
        Vectors.addTo(limits[s + 1], coefficients[next++], covariate.apply(j));
      }
    }
    return limits;
  }

  /** Whether everyone's thresholds rise with the level. */
  static boolean areOrdered(double[][] limits) {
    for (int s = 2; s < limits.length - 1; s++) {
      for (int i = 0; i < limits[s].length; i++) {
        if (!(limits[s][i] > limits[s - 1][i])) {
          return false;
        }
      }
    }
    return true;
  }

  static void requireOrdered(double[][] limits) {
    if (!areOrdered(limits)) {
      throw new EstimationException(
          "For some people a threshold of the choice lies below the one before it, so their choice is undefined.");
    }
  }
}
