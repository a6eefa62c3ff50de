package roy.econometrics.equilibrium;

import java.util.Arrays;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * Errors for a regression over years, like those that it has: a normal AR(1) with the residuals'
 * variance and persistence.
 */
public final class YearlyNoise {
  private static final double MOST_PERSISTENCE = 0.9;

  private YearlyNoise() {}

  /**
   * A fit of so many parameters takes from both the variance and the persistence, which is given
   * back to first order.
   */
  public static double[] like(double[] residuals, double parameters, RandomStream random) {
    int count = residuals.length;
    double squares = Vectors.dot(residuals, residuals);
    double seen =
        squares == 0 ? 0 : Vectors.dot(Arrays.copyOf(residuals, count - 1), residuals, 1) / squares;
    double persistence =
        Math.max(
            0, Math.min(MOST_PERSISTENCE, seen + (parameters + (parameters + 2) * seen) / count));
    double lost = Math.min(count / 2.0, parameters * (1 + persistence) / (1 - persistence));
    double[] noise = random.normals(count);
    for (int t = 1; t < count; t++) {
      noise[t] = persistence * noise[t - 1] + Math.sqrt(1 - persistence * persistence) * noise[t];
    }
    return Vectors.scaled(noise, Math.sqrt(squares / (count - lost)));
  }
}
