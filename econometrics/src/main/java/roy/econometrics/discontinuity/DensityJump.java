package roy.econometrics.discontinuity;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * McCrary's (2008) test: the jump in the log density at the cut-off. It is NaN if a side has no
 * density there.
 */
public record DensityJump(double value, double error) {
  private static final int MOST_BINS = 20_000;

  public static DensityJump of(double[] x) {
    return of(x, Vectors.constant(x.length, 1), List.of());
  }

  /** With weights or clusters, a sandwich stands in for his formula of the standard error. */
  public static DensityJump of(double[] x, double[] weights, List<Groups> clusters) {
    int independent =
        clusters.stream().mapToInt(own -> own.cross(Groups.of(x)).count()).min().orElse(x.length);
    double width = 2 * Vectors.deviation(x, weights) / Math.sqrt(independent);
    double[] values = Arrays.stream(x).distinct().sorted().toArray();
    double step = Vectors.min(Vectors.generate(values.length - 1, k -> values[k + 1] - values[k]));
    // On a lattice, such as whole numbers, every bin must hold as many of its points.
    double bin =
        Math.max(step * Math.ceil(width / step), (Vectors.max(x) - Vectors.min(x)) / MOST_BINS);
    int first = (int) Math.floor(values[0] / bin + 1e-9);
    Groups bins =
        new Groups(
            Arrays.stream(x)
                .mapToInt(value -> (int) Math.floor(value / bin + 1e-9) - first)
                .toArray(),
            (int) Math.floor(values[values.length - 1] / bin + 1e-9) - first + 1);
    double[] masses = Vectors.scaled(weights, 1 / (bin * Vectors.sum(weights)));
    double[] heights = bins.sums(masses);
    double[] middles = Vectors.generate(heights.length, k -> (k + first + 0.5) * bin);
    List<double[]> sides =
        List.of(
            Vectors.map(middles, at -> at < 0 ? 1 : 0), Vectors.map(middles, at -> at < 0 ? 0 : 1));
    if (sides.stream().anyMatch(side -> Vectors.sum(side) < 8)) {
      return new DensityJump(Double.NaN, Double.NaN);
    }
    double bandwidth =
        Math.max(
            4 * bin,
            (bandwidth(middles, heights, sides.get(0), bin)
                    + bandwidth(middles, heights, sides.get(1), bin))
                / 2);
    List<double[]> kernels =
        sides.stream()
            .map(side -> new SideFit(middles, side, bandwidth, 1, Window.TRIANGULAR).weights(0))
            .toList();
    double[] limits =
        kernels.stream().mapToDouble(kernel -> Vectors.dot(kernel, heights)).toArray();
    double[] influence =
        Vectors.take(
            Vectors.plus(
                Vectors.scaled(kernels.get(1), 1 / limits[1]), -1 / limits[0], kernels.get(0)),
            bins.codes());
    return new DensityJump(
        Elementary.log(limits[1]) - Elementary.log(limits[0]),
        Math.sqrt(
            clusters.isEmpty() && Vectors.min(weights) == Vectors.max(weights)
                ? 24.0 / 5 / (x.length * bandwidth) * (1 / limits[0] + 1 / limits[1])
                : Sandwich.meat(Columns.of(influence), masses, clusters)[0][0]));
  }

  /** His rule, from the curvature of a quartic over the whole side. */
  private static double bandwidth(double[] middles, double[] heights, double[] side, double bin) {
    int[] own = Vectors.where(side, weight -> weight > 0);
    double range = own.length * bin;
    double[] at = Vectors.scaled(Vectors.take(middles, own), 1 / range);
    LinearFit fit =
        LinearRegression.fit(
            LinearProblem.of(
                Vectors.take(heights, own),
                Columns.of(
                    own.length,
                    IntStream.rangeClosed(0, 4)
                        .mapToObj(p -> Vectors.map(at, u -> StrictMath.pow(u, p)))
                        .toList()),
                Vcov.CLASSICAL));
    double[] b = fit.coefficients();
    double[] bends =
        Vectors.map(at, u -> (2 * b[2] + u * (6 * b[3] + 12 * b[4] * u)) / (range * range));
    return Math.min(
        range,
        3.348
            * StrictMath.pow(
                fit.weightedSquares() / fit.residualDf() * range / Vectors.dot(bends, bends), 0.2));
  }
}
