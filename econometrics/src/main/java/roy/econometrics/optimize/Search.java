package roy.econometrics.optimize;

import roy.econometrics.linalg.Vectors;

/**
 * How the starts of a search for a likelihood's highest maximum fared.
 *
 * @param reached those that ended as high as the maximum that is reported
 * @param beaten whether one got higher without finding a maximum there
 */
public record Search(int tried, int reached, boolean beaten) {
  /** Two rough searches whose log-likelihoods differ by more have found different points. */
  public static final double SAME_HEIGHT = 0.5;

  /**
   * Half the 95% point of χ² on one degree of freedom: the data does not reject a maximum this much
   * lower.
   */
  public static final double NEARLY_AS_HIGH = 1.92;

  /** {@code heights} are those of the starts that did not fail. */
  public static Search of(int tried, double[] heights, double reported) {
    return new Search(
        tried,
        Vectors.where(heights, height -> Math.abs(height - reported) <= SAME_HEIGHT).length,
        Vectors.where(heights, height -> height > reported + SAME_HEIGHT).length > 0);
  }
}
