package roy.econometrics.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * Metropolis steps for a target that is nearly a known normal. A proposal is a random walk that is
 * pulled towards that normal's mean, so it can take long steps in many dimensions (Cotter, Roberts,
 * Stuart and White 2013). Scaling it by a gamma variate gives it the tails of a t distribution.
 */
public final class AnchoredWalk {
  private static final double DEGREES = 12;
  private static final double ACCEPTANCE = 0.3;

  private AnchoredWalk() {}

  /** The length of a step is tuned in the burn-in, and then stays. */
  public static List<double[]> run(
      ToDoubleFunction<double[]> logDensity,
      double[] mean,
      double[][] covariance,
      int burnIn,
      int draws,
      RandomStream random) {
    double[][] root = new Semidefinite(covariance).root();
    UnaryOperator<double[]> point = z -> Vectors.plus(mean, 1, Matrices.times(root, z));
    ToDoubleFunction<double[]> excess =
        z ->
            logDensity.applyAsDouble(point.apply(z))
                + (DEGREES + z.length) / 2 * Elementary.log(DEGREES + Vectors.dot(z, z));
    double[] z = random.normals(mean.length);
    double height = excess.applyAsDouble(z);
    double reach = 0.5;
    List<double[]> chain = new ArrayList<>();
    for (int step = -burnIn; step < draws; step++) {
      double scale =
          Math.sqrt(
              (DEGREES + Vectors.dot(z, z))
                  / (2 * Variates.gamma(random, (DEGREES + z.length) / 2)));
      double[] proposal =
          Vectors.plus(
              Vectors.scaled(z, Math.sqrt(1 - reach * reach)),
              reach * scale,
              random.normals(z.length));
      double next = excess.applyAsDouble(proposal);
      boolean taken = Variates.accepts(random, next - height) || Double.isNaN(height);
      z = taken ? proposal : z;
      height = taken ? next : height;
      if (step < 0) {
        reach =
            Math.min(
                1,
                reach
                    * Elementary.exp(
                        ((taken ? 1 : 0) - ACCEPTANCE) / Math.sqrt(10.0 + step + burnIn)));
      } else {
        chain.add(point.apply(z));
      }
    }
    return chain;
  }
}
