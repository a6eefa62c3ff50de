package roy.econometrics.distribution;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Vectors;

/** The normal distribution function for hot loops: a smooth cubic through a table, within 1e-10. */
public final class NormalTable {
  private static final double REACH = 8.5;
  private static final int PER_UNIT = 64;
  private static final int CELLS = (int) (2 * REACH * PER_UNIT);

  /** Four coefficients for each cell. */
  private static final double[] CUBICS =
      Vectors.concat(
          IntStream.rangeClosed(0, CELLS).mapToObj(NormalTable::cubic).toArray(double[][]::new));

  private NormalTable() {}

  private static double[] cubic(int cell) {
    double from = -REACH + (double) cell / PER_UNIT;
    double to = from + 1.0 / PER_UNIT;
    double rise = StandardNormal.between(from, to);
    double first = StandardNormal.density(from) / PER_UNIT;
    double second = StandardNormal.density(to) / PER_UNIT;
    return new double[] {
      StandardNormal.cdf(from), first, 3 * rise - 2 * first - second, first + second - 2 * rise
    };
  }

  public static double cdf(double x) {
    double place = ((x < -REACH ? -REACH : x > REACH ? REACH : x) + REACH) * PER_UNIT;
    int cell = (int) place;
    double u = place - cell;
    return CUBICS[4 * cell]
        + u * (CUBICS[4 * cell + 1] + u * (CUBICS[4 * cell + 2] + u * CUBICS[4 * cell + 3]));
  }
}
