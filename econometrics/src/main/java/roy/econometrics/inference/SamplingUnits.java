package roy.econometrics.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/** Sampling units that were drawn with replacement within strata. */
public final class SamplingUnits {
  private final Groups units;

  /** By stratum, its units. */
  private final int[][] strata;

  /** Both give each row's group. A unit's name need only be unique within its stratum. */
  public SamplingUnits(Groups stratum, Groups unit) {
    units = stratum.cross(unit);
    int[] own = new int[units.count()];
    IntStream.range(0, units.codes().length)
        .forEach(row -> own[units.codes()[row]] = stratum.codes()[row]);
    strata = new Groups(own, stratum.count()).members();
  }

  public int count() {
    return units.count();
  }

  public int degreesOfFreedom() {
    return units.count() - strata.length;
  }

  /** A row of each stratum that has only one unit. */
  public int[] lonely() {
    int[][] members = units.members();
    return Stream.of(strata)
        .filter(own -> own.length == 1)
        .mapToInt(own -> members[own[0]][0])
        .toArray();
  }

  /** From each row's share in an error, numbers whose squares sum to its variance (Binder 1983). */
  public double[] deviations(double[] shares) {
    double[] sums = units.sums(shares);
    for (int[] own : strata) {
      double mean = Vectors.sum(Vectors.take(sums, own)) / own.length;
      for (int unit : own) {
        sums[unit] = (sums[unit] - mean) * Math.sqrt(own.length / (own.length - 1.0));
      }
    }
    return sums;
  }

  private int[] stratumOf(int unit) {
    return Stream.of(strata)
        .filter(own -> Arrays.binarySearch(own, unit) >= 0)
        .findFirst()
        .orElseThrow();
  }

  /** By row, the factor on its weight when one unit is left out. */
  public double[] jackknife(int unit) {
    int[] own = stratumOf(unit);
    double[] factors =
        Vectors.with(
            Vectors.constant(count(), 1),
            own,
            Vectors.constant(own.length, own.length / (own.length - 1.0)));
    factors[unit] = 0;
    return Vectors.take(factors, units.codes());
  }

  /** What that replicate's squared deviation is multiplied by. */
  public double jackknifeScale(int unit) {
    return 1 - 1.0 / stratumOf(unit).length;
  }

  /**
   * By row, the factor on its weight in a draw of all but one of each stratum's units (Rao and Wu
   * 1988).
   */
  public double[] bootstrap(RandomStream random) {
    double[] factors = new double[count()];
    for (int[] own : strata) {
      for (int k = 1; k < own.length; k++) {
        factors[own[random.below(own.length)]] += own.length / (own.length - 1.0);
      }
    }
    return Vectors.take(factors, units.codes());
  }
}
