package roy.econometrics.equilibrium;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import roy.econometrics.linalg.Vectors;

/** Values by year. Before the first year and after the last they stay as they are. */
public record Series(int first, double[] values) {
  public static Series constant(double value) {
    return new Series(0, new double[] {value});
  }

  public static Series of(int first, int years, IntToDoubleFunction byYear) {
    return new Series(first, Vectors.generate(years, t -> byYear.applyAsDouble(first + t)));
  }

  /** Straight lines between the values of some years, which are in ascending order. */
  public static Series through(int[] years, double[] values) {
    return of(
        years[0],
        years[years.length - 1] - years[0] + 1,
        year -> {
          int found = Arrays.binarySearch(years, year);
          int after = -found - 1;
          return found >= 0
              ? values[found]
              : values[after]
                  + (values[after - 1] - values[after])
                      * (years[after] - year)
                      / (years[after] - years[after - 1]);
        });
  }

  public double at(int year) {
    return values[Math.max(0, Math.min(values.length - 1, year - first))];
  }

  public int last() {
    return first + values.length - 1;
  }
}
