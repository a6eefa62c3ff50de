package roy.econometrics.optimize;

import java.util.ArrayList;
import java.util.List;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * Speeds up a fixed-point iteration: the next point is the mix of recent images whose residuals
 * cancel best (Anderson 1965; Walker and Ni 2011). The caller judges each point, and can reset.
 */
public final class Anderson {
  private static final double RIDGE = 1e-9;

  private final int memory;
  private final List<double[]> residualChanges = new ArrayList<>();
  private final List<double[]> imageChanges = new ArrayList<>();
  private double[] lastResidual = {};
  private double[] lastImage = {};

  public Anderson(int memory) {
    this.memory = memory;
  }

  /** Forgets the past, as is due when the map has changed or a point was bad. */
  public void reset() {
    residualChanges.clear();
    imageChanges.clear();
    lastResidual = new double[0];
  }

  /**
   * The point to try next.
   *
   * @param image what the map gave for the last point
   * @param residual the image less that point, in any units that are comparable and stay the same
   */
  public double[] next(double[] image, double[] residual) {
    if (lastResidual.length > 0) {
      residualChanges.add(0, Vectors.plus(residual, -1, lastResidual));
      imageChanges.add(0, Vectors.plus(image, -1, lastImage));
      if (residualChanges.size() > memory) {
        residualChanges.remove(memory);
        imageChanges.remove(memory);
      }
    }
    lastResidual = residual;
    lastImage = image;
    Columns changes = Columns.of(residual.length, residualChanges);
    double[][] gram = changes.gram(Vectors.constant(residual.length, 1));
    for (int j = 0; j < gram.length; j++) {
      gram[j][j] *= 1 + RIDGE;
    }
    double[] mix = new Semidefinite(gram).solve(changes.transposeTimes(residual));
    return Vectors.plus(image, -1, Columns.of(image.length, imageChanges).times(mix));
  }
}
