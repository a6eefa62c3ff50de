package roy.econometrics.returns;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Symmetric;
import roy.econometrics.linalg.Vectors;

/**
 * Equations 25 to 27: a wage for each level of schooling, by instruments.
 *
 * @param gains of each level over the lowest
 * @param rank Anderson's test that some function of schooling is not moved by the instruments
 */
public record DiscreteIv(double[] gains, double[][] covariance, WaldTest rank) {
  /**
   * Fits the levels, which are in ascending order.
   *
   * @param penalty on the squared changes in the return to a year, against the mean square of the
   *     moments. A large one gives linear IV.
   */
  public static DiscreteIv of(
      Schooled data, double[] levels, double penalty, List<Groups> clusters) {
    double[] roots =
        Vectors.map(data.weights(), weight -> Math.sqrt(weight / Vectors.sum(data.weights())));
    Basis controls = Basis.of(data.controls().scaleRows(roots));
    Basis all = controls.extend(data.instruments().scaleRows(roots));
    Columns z = all.columns().range(controls.rank(), all.rank());
    int count = levels.length - 1;
    if (z.width() < (penalty > 0 ? 1 : count)) {
      throw new EstimationException(
          "The rank condition fails: %d levels of schooling need %d instruments, but there are %d. Merge levels, add instruments, or set regularisation.",
          levels.length, count, z.width());
    }
    Columns dummies =
        Columns.of(
                roots.length,
                IntStream.range(1, levels.length)
                    .mapToObj(k -> Vectors.map(data.schooling(), s -> s == levels[k] ? 1 : 0))
                    .toList())
            .scaleRows(roots)
            .map(controls::residual);
    double[][] reach = dummies.cross(Vectors.constant(roots.length, 1), z);
    double[][] normal = Matrices.times(reach, Matrices.transpose(reach));
    for (int k = 1; k < count; k++) {
      double[] bend = new double[count + 1];
      bend[k - 1] = 1 / (levels[k] - levels[k - 1]);
      bend[k + 1] = 1 / (levels[k + 1] - levels[k]);
      bend[k] = -bend[k - 1] - bend[k + 1];
      for (int j = 0; j < count; j++) {
        Vectors.addTo(normal[j], penalty * bend[j + 1], Arrays.copyOfRange(bend, 1, count + 1));
      }
    }
    double[][] map =
        Matrices.times(
            Cholesky.of(normal)
                .orElseThrow(
                    () ->
                        new EstimationException(
                            "The rank condition fails: the instruments do not move each level of schooling in its own way. Merge levels, or set regularisation."))
                .inverse(),
            reach);
    double[] y = controls.residual(Vectors.product(data.outcome(), roots));
    double[] gains = Matrices.times(map, z.transposeTimes(y));
    double[][] canonical = Basis.of(dummies).columns().cross(Vectors.constant(roots.length, 1), z);
    return new DiscreteIv(
        gains,
        Matrices.sandwich(
            map, Sandwich.meat(z, Vectors.plus(y, -1, dummies.times(gains)), clusters)),
        z.width() < count
            ? new WaldTest(0, 1)
            : new WaldTest(
                roots.length
                    * Symmetric.smallestEigenvalue(
                        Matrices.times(canonical, Matrices.transpose(canonical))),
                z.width() - count + 1));
  }
}
