package roy.econometrics.smoothing;

import java.util.Arrays;
import roy.econometrics.linalg.Vectors;

/** A quick density of very many points, on an even grid whose step is about its bandwidth. */
public final class BinnedDensity {
  private static final double[] KERNEL = {1 / 16.0, 4 / 16.0, 6 / 16.0, 4 / 16.0, 1 / 16.0};

  private BinnedDensity() {}

  /** Shares each weight between the two nearest nodes (Wand 1994), and smooths the result. */
  public static double[] of(double[] points, double[] weights, double[] grid) {
    double step = grid[1] - grid[0];
    double origin = grid[0] - 3 * step;
    double[] bins = new double[grid.length + 6];
    for (int i = 0; i < points.length; i++) {
      double place = (points[i] - origin) / step;
      if (place >= 0 && place < bins.length - 1) {
        int bin = (int) place;
        bins[bin] += weights[i] * (bin + 1 - place);
        bins[bin + 1] += weights[i] * (place - bin);
      }
    }
    double area = step * Vectors.sum(weights);
    return Vectors.generate(
        grid.length, j -> Vectors.dot(KERNEL, Arrays.copyOfRange(bins, j + 1, j + 6)) / area);
  }
}
