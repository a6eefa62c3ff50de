package roy.econometrics.choice;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.SharedShocks;

/**
 * Draws choices with given probabilities. A chooser's standard normal shock picks the alternative,
 * in their order, and is as alike within clusters as the actual choices are.
 */
public final class ChoiceDraws {
  private final double[][] cumulated;
  private final SharedShocks shocks;

  /**
   * The probabilities are by chooser and alternative, and {@code chosen} has the actual choices.
   */
  public ChoiceDraws(double[][] probabilities, int[] chosen, List<Groups> clusters) {
    cumulated = Stream.of(probabilities).map(Vectors::cumulative).toArray(double[][]::new);
    double[] residuals = new double[chosen.length];
    double[] variances = new double[chosen.length];
    for (int i = 0; i < chosen.length && !clusters.isEmpty(); i++) {
      double below = 0;
      for (int a = 0; a < probabilities[i].length; a++) {
        // The mean of the shock given this choice is the generalised residual (Gourieroux and
        // others 1987).
        double above =
            StandardNormal.density(StandardNormal.quantile(Math.min(1, cumulated[i][a])));
        double mean = probabilities[i][a] > 1e-9 ? (below - above) / probabilities[i][a] : 0;
        residuals[i] += a == chosen[i] ? mean : 0;
        variances[i] += probabilities[i][a] * mean * mean;
        below = above;
      }
    }
    shocks = SharedShocks.of(residuals, variances, clusters);
  }

  /** A dummy that is 1 when the shock is below Φ⁻¹(p). */
  public static ChoiceDraws binary(double[] p, double[] dummy, List<Groups> clusters) {
    return new ChoiceDraws(
        Arrays.stream(p).mapToObj(own -> new double[] {own, 1 - own}).toArray(double[][]::new),
        Arrays.stream(dummy).mapToInt(own -> own == 1 ? 0 : 1).toArray(),
        clusters);
  }

  public double[] shocks(RandomStream random) {
    return shocks.draw(random);
  }

  public int[] choices(double[] drawn) {
    double[] uniforms = StandardNormal.cdf(drawn);
    int[] choices = new int[drawn.length];
    for (int i = 0; i < choices.length; i++) {
      while (choices[i] + 1 < cumulated[i].length && uniforms[i] >= cumulated[i][choices[i]]) {
        choices[i]++;
      }
    }
    return choices;
  }

  /** The dummies of a {@link #binary} choice. */
  public double[] dummies(double[] drawn) {
    return IntStream.of(choices(drawn)).mapToDouble(choice -> 1 - choice).toArray();
  }
}
