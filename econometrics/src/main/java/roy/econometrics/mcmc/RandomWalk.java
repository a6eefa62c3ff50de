package roy.econometrics.mcmc;

import java.util.function.ToDoubleFunction;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * Random-walk Metropolis, whose proposal learns the shape of its target while it is being tuned
 * (Vihola 2012). Once tuning stops it is an ordinary, reversible step.
 */
public final class RandomWalk {
  private static final double TARGET_ACCEPTANCE = 0.25;

  /** A square root of the proposal's covariance. */
  private final double[][] root;

  private int tunings;

  /** Starts from a guess at each coordinate's standard deviation under the target. */
  public RandomWalk(double[] deviations) {
    root = new double[deviations.length][deviations.length];
    for (int j = 0; j < root.length; j++) {
      root[j][j] = 2 * deviations[j] / Math.sqrt(root.length);
    }
  }

  /**
   * Takes some steps, and gives the point reached.
   *
   * @param logDensity negative infinity outside the support
   */
  public double[] walk(
      ToDoubleFunction<double[]> logDensity,
      double[] start,
      int steps,
      boolean tune,
      RandomStream random) {
    double[] at = start;
    double height = logDensity.applyAsDouble(at);
    for (int step = 0; step < steps; step++) {
      double[] direction = Variates.normals(random, at.length);
      double[] move = Matrices.times(root, direction);
      double[] proposed = Vectors.plus(at, 1, move);
      double proposedHeight = logDensity.applyAsDouble(proposed);
      double logRatio = proposedHeight - height;
      if (tune) {
        stretch(
            direction, move, Double.isNaN(logRatio) ? 0 : Elementary.exp(Math.min(0, logRatio)));
      }
      if (Variates.accepts(random, logRatio)) {
        at = proposed;
        height = proposedHeight;
      }
    }
    return at;
  }

  private void stretch(double[] direction, double[] move, double acceptance) {
    tunings++;
    double rate = Math.min(1, root.length * Elementary.exp(-0.6 * Elementary.log(tunings)));
    double gain =
        (Math.sqrt(1 + rate * (acceptance - TARGET_ACCEPTANCE)) - 1)
            / Vectors.dot(direction, direction);
    for (int j = 0; j < root.length; j++) {
      Vectors.addTo(root[j], gain * move[j], direction);
    }
  }
}
