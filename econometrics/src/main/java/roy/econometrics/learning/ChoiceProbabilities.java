package roy.econometrics.learning;

import java.util.List;

/** What people expect of their own future choices. */
@FunctionalInterface
public interface ChoiceProbabilities {
  /**
   * For each alternative, the expected logarithm of its probability.
   *
   * @param beliefs the expected value of {@link Beliefs#mean}
   * @param directions what each of some independent standard normals adds to that
   */
  double[] expectedLogs(
      double[] traits, double[] state, double[] beliefs, List<double[]> directions);
}
