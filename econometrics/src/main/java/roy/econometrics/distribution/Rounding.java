package roy.econometrics.distribution;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import roy.econometrics.linalg.Vectors;

/**
 * The values that a variable takes, where many people share them, as with scores in whole numbers.
 *
 * @param values in ascending order; none if the variable is not rounded
 * @param step the distance between them for the median person, or 0
 */
public record Rounding(double[] values, double step) {
  /** Ties at the two ends do not count, as those are a floor or a ceiling. */
  public static Rounding of(double[] seen) {
    double[] sorted =
        DoubleStream.of(seen).filter(Double::isFinite).map(value -> value + 0.0).sorted().toArray();
    double[] values = DoubleStream.of(sorted).distinct().toArray();
    double[] inner =
        DoubleStream.of(sorted)
            .filter(value -> value > values[0] && value < values[values.length - 1])
            .toArray();
    if (values.length < 3 || 2 * (values.length - 2) > inner.length) {
      return new Rounding(new double[0], 0);
    }
    return new Rounding(
        values,
        Quantiles.of(
            Vectors.map(
                inner,
                value -> {
                  int place = Arrays.binarySearch(values, value);
                  return (values[place + 1] - values[place - 1]) / 2;
                }),
            0.5));
  }

  /** The nearest point at which rounding passes from one of its values to the next. */
  public double boundaryNear(double point) {
    if (values.length == 0) {
      return point;
    }
    int found = Arrays.binarySearch(values, point);
    int above = Math.max(1, Math.min(values.length - 1, found < 0 ? -found - 1 : found));
    return (values[above - 1] + values[above]) / 2;
  }
}
