package roy.econometrics.smoothing;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * Fan and Gijbels' (1995) residual squares criterion, for the slope of a local quadratic. At a
 * point it is σ̂² (1 + 3V): the local residual variance, which grows with bias, inflated by the
 * variance V of the fit. The bandwidth that minimises its integral is then scaled to suit the first
 * derivative.
 *
 * <p>A wider window also averages other people's squared errors. That changes σ̂² by chance, and by
 * any heteroskedasticity, far more than the bias and variance being weighed. So the criterion is
 * divided by the same window's mean of squared residuals from one fixed pilot fit, in which those
 * changes cancel.
 */
public final class ResidualSquares {
  private static final int TERMS = 3;
  private static final int TARGETS = 50;
  private static final int PILOT_DEGREE = 6;
  private static final double STEP = 1.1;

  private ResidualSquares() {}

  /** Searches from a fiftieth of the points' range up to all of it. */
  public static double bandwidth(
      Kernel kernel, double[] points, double[] values, double[] weights) {
    double range = Vectors.max(points) - Vectors.min(points);
    double[] squares = pilotSquares(points, values, weights);
    double best = Double.NaN;
    double lowest = Double.POSITIVE_INFINITY;
    for (double h = range; h > range / 50; h /= STEP) {
      double criterion = integrated(kernel, h, points, values, weights, squares);
      if (criterion < lowest) {
        lowest = criterion;
        best = h;
      }
    }
    if (Double.isNaN(best)) {
      throw new EstimationException(
          "No bandwidth gives a local quadratic everywhere. Give one as a number.");
    }
    return adjustment(kernel) * best;
  }

  /** The squared residuals of a polynomial that is flexible enough to leave little but noise. */
  private static double[] pilotSquares(double[] points, double[] values, double[] weights) {
    double[] root = Vectors.map(weights, Math::sqrt);
    double centre = Vectors.mean(points, weights);
    double[] distance = Vectors.map(points, point -> point - centre);
    Columns powers =
        Columns.of(
            points.length,
            Stream.iterate(root, power -> Vectors.product(power, distance))
                .limit(PILOT_DEGREE + 1)
                .toList());
    double[] residuals = Basis.of(powers).residual(Vectors.product(values, root));
    return Vectors.generate(points.length, i -> residuals[i] * residuals[i] / weights[i]);
  }

  /** The mean of the criterion over evenly spaced points; infinite if a fit fails at one. */
  static double integrated(
      Kernel kernel,
      double h,
      double[] points,
      double[] values,
      double[] weights,
      double[] pilotSquares) {
    double low = Vectors.min(points);
    double range = Vectors.max(points) - low;
    double[] targets = Vectors.generate(TARGETS, t -> low + range * (t + 0.5) / TARGETS);
    double mean = Vectors.mean(values, weights);
    double[] y = Vectors.map(values, value -> value - mean);
    KernelSums sums = kernel.sums(points, targets, h, 4);
    double[][] s = sums.of(weights, 4);
    double[][] xy = sums.of(Vectors.product(weights, y), 2);
    double[] yy = sums.of(Vectors.product(Vectors.product(weights, y), y), 0)[0];
    double[][] squared =
        kernel.squaredSums(points, targets, h, Vectors.product(weights, weights), 4);
    double[] pilot = sums.of(Vectors.product(weights, pilotSquares), 0)[0];
    double total = 0;
    for (int t = 0; t < TARGETS; t++) {
      int at = t;
      Optional<Cholesky> moments = Cholesky.of(hankel(k -> s[k][at]));
      if (moments.isEmpty()) {
        return Double.POSITIVE_INFINITY;
      }
      double[][] inverse = moments.get().inverse();
      double[][] hat = Matrices.times(inverse, hankel(k -> squared[k][at]));
      double freedom = s[0][t] - (hat[0][0] + hat[1][1] + hat[2][2]);
      double[] moment = Vectors.generate(TERMS, k -> xy[k][at]);
      if (!(freedom > 1e-6 * s[0][t])) {
        return Double.POSITIVE_INFINITY;
      }
      double variance = (yy[t] - Vectors.dot(moment, Matrices.times(inverse, moment))) / freedom;
      total += variance * (1 + TERMS * Vectors.dot(hat[0], inverse[0])) * s[0][t] / pilot[t];
    }
    return total / TARGETS;
  }

  /**
   * The ratio of the best bandwidth for the slope to the criterion's, from the kernel's moments.
   */
  static double adjustment(Kernel kernel) {
    double reach = kernel == Kernel.GAUSSIAN ? 10 : 1;
    double[] t = Vectors.generate(20_000, i -> reach * (i + 0.5) / 20_000);
    double[] k = Vectors.map(t, kernel::at);
    IntToDoubleFunction mu =
        power -> Vectors.mean(Vectors.map(t, value -> StrictMath.pow(value, power)), k);
    double mu2 = mu.applyAsDouble(2);
    double mu4 = mu.applyAsDouble(4);
    double[] levelKernel =
        Vectors.generate(t.length, i -> k[i] * (mu4 - mu2 * t[i] * t[i]) / (mu4 - mu2 * mu2));
    double[] slopeKernel = Vectors.generate(t.length, i -> k[i] * t[i] / mu2);
    double unexplained = mu.applyAsDouble(6) - mu4 * mu4 / mu2;
    double bias = mu4 / mu2;
    return StrictMath.pow(
        3
            * unexplained
            * Vectors.dot(slopeKernel, slopeKernel)
            / (2 * bias * bias * Vectors.dot(levelKernel, levelKernel)),
        1.0 / 7);
  }

  private static double[][] hankel(IntToDoubleFunction moment) {
    return IntStream.range(0, TERMS)
        .mapToObj(i -> Vectors.generate(TERMS, j -> moment.applyAsDouble(i + j)))
        .toArray(double[][]::new);
  }
}
