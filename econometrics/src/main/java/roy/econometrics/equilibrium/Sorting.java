package roy.econometrics.equilibrium;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;

/**
 * Who goes to college in each cohort of one sex.
 *
 * @param indices by cohort from the first, and by type: the probit index of going
 */
public record Sorting(int first, double[][] indices, Series sizes) {
  /** By one index for all cohorts, shifted to give each its share. */
  public static Sorting fixed(double[] index, Series shares, Series sizes) {
    return new Sorting(
        shares.first(),
        DoubleStream.of(shares.values())
            .map(share -> Calibration.intercept(index, 1, share))
            .mapToObj(intercept -> Vectors.map(index, own -> own + intercept))
            .toArray(double[][]::new),
        sizes);
  }

  /** By the economy's own rule, from the gains of each cohort. */
  public static Sorting byTaste(Economy.Taste taste, int first, double[][] gains, Series sizes) {
    return new Sorting(
        first,
        IntStream.range(0, gains.length)
            .mapToObj(c -> taste.indices(first + c, gains[c]))
            .toArray(double[][]::new),
        sizes);
  }

  private double[] at(int cohort) {
    return indices[Math.max(0, Math.min(indices.length - 1, cohort - first))];
  }

  /** The number of each type who have a schooling. */
  public double[] people(int cohort, int schooling) {
    double[] own = at(cohort);
    return Vectors.map(
        own,
        index ->
            sizes.at(cohort) * StandardNormal.cdf(schooling == 1 ? index : -index) / own.length);
  }

  /** The largest gap between the two in any type's chance of college. */
  public double distanceTo(Sorting other) {
    return IntStream.range(first, first + indices.length)
        .mapToDouble(
            c ->
                Vectors.max(
                    Vectors.map(
                        Vectors.plus(
                            StandardNormal.cdf(at(c)), -1, StandardNormal.cdf(other.at(c))),
                        Math::abs)))
        .max()
        .orElse(0);
  }
}
