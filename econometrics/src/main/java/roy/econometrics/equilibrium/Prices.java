package roy.econometrics.equilibrium;

import java.util.List;

/**
 * What households take as given.
 *
 * @param skills by schooling, the log price of human capital
 * @param logKept the logarithm of one less the tax rate
 */
public record Prices(List<Series> skills, Series logKept) {
  /** Prices that last, from a point in the order of {@link #at}. */
  public static Prices constant(double[] values) {
    return new Prices(
        List.of(Series.constant(values[0]), Series.constant(values[1])),
        Series.constant(values[2]));
  }

  public double[] at(int year) {
    return new double[] {skills.get(0).at(year), skills.get(1).at(year), logKept.at(year)};
  }
}
