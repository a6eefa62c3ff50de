package roy.econometrics.distribution;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import roy.econometrics.linalg.Vectors;

/**
 * The values that a variable takes, where many people share them, as with scores in whole numbers.
 *
 * @param values in ascending order; none if the variable is not rounded
 * @param step the distance between them for the median person, or 0
 * @param heaping the variance of a value's count beyond chance, over its square. It is zero unless
 *     the counts are far more jagged than chance makes them, as those of a raw score that was put
 *     on another scale are.
 */
public record Rounding(double[] values, double step, double heaping) {
  /** Jaggedness is judged over so many values or more, and counts at this multiple of chance. */
  private static final int FEWEST_VALUES = 15;

  private static final double JAGGED = 1.5;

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
      return new Rounding(new double[0], 0, 0);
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
            0.5),
        values.length < FEWEST_VALUES ? 0 : heaping(values, inner));
  }

  /** From the fourth differences of the density, whose variance is 70 times that of a count. */
  private static double heaping(double[] values, double[] inner) {
    double[] counts = new double[values.length];
    DoubleStream.of(inner).forEach(value -> counts[Arrays.binarySearch(values, value)]++);
    IntToDoubleFunction density = j -> counts[j] / (values[j + 1] - values[j - 1]);
    double jagged = 0;
    double chance = 0;
    double squares = 0;
    for (int j = 3; j < values.length - 3; j++) {
      double difference =
          6 * counts[j]
              + (values[j + 1] - values[j - 1])
                  * (density.applyAsDouble(j - 2)
                      + density.applyAsDouble(j + 2)
                      - 4 * (density.applyAsDouble(j - 1) + density.applyAsDouble(j + 1)));
      jagged += difference * difference;
      chance += 70 * counts[j];
      squares += counts[j] * counts[j];
    }
    return jagged > JAGGED * chance ? (jagged - chance) / (70 * squares) : 0;
  }

  /**
   * What heaping adds to the variance of the count between two points, over the square of that
   * count.
   */
  public double relativeVariance(double from, double to) {
    double held = Math.max(1, Vectors.where(values, value -> value >= from && value < to).length);
    return heaping / held;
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
