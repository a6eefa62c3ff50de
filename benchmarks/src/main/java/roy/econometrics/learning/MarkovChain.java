package roy.econometrics.learning;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import roy.econometrics.linalg.Vectors;

/**
 * A discrete stand-in for a stationary AR(1) with a mean of zero.
 *
 * @param transitions from each point to each
 * @param stationary the long-run probability of each point
 */
public record MarkovChain(double[] points, double[][] transitions, double[] stationary) {
  /**
   * Rouwenhorst's (1995) chain, which has the variance and persistence of the process exactly. It
   * counts how many of some two-state chains are in their high state.
   */
  public static MarkovChain of(double persistence, double innovation, int size) {
    int switches = size - 1;
    double stay = (1 + persistence) / 2;
    double reach = innovation * Math.sqrt(switches / (1 - persistence * persistence));
    double[][] transitions = new double[size][];
    Arrays.setAll(transitions, high -> counts(switches, s -> s < high ? stay : 1 - stay));
    return new MarkovChain(
        size == 1 ? new double[1] : Vectors.grid(-reach, reach, size),
        transitions,
        counts(switches, s -> 0.5));
  }

  private static double[] counts(int switches, IntToDoubleFunction high) {
    double[] counts = new double[switches + 1];
    counts[0] = 1;
    for (int s = 0; s < switches; s++) {
      for (int count = switches; count >= 0; count--) {
        counts[count] =
            counts[count] * (1 - high.applyAsDouble(s))
                + (count == 0 ? 0 : counts[count - 1] * high.applyAsDouble(s));
      }
    }
    return counts;
  }
}
