package roy.econometrics.panel;

import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/** Which row is the same unit's at another time. */
public final class Timeline {
  private final Groups units;
  private final int[] times;
  private final Map<Long, Integer> rows = new HashMap<>();
  private int repeated = -1;

  public Timeline(Groups units, int[] times) {
    this.units = units;
    this.times = times;
    for (int row = 0; row < times.length; row++) {
      repeated = rows.put(key(row, 0), row) == null || repeated >= 0 ? repeated : row;
    }
  }

  private long key(int row, int lag) {
    return units.codes()[row] * 4_294_967_311L + times[row] - lag;
  }

  public Groups units() {
    return units;
  }

  public int[] times() {
    return times;
  }

  /** The first row with the unit and time of an earlier one, or -1. */
  public int repeated() {
    return repeated;
  }

  /** By row, the one so many periods before, or -1. */
  public int[] earlier(int lag) {
    return IntStream.range(0, times.length)
        .map(row -> rows.getOrDefault(key(row, lag), -1))
        .toArray();
  }

  /** The values so many periods before; NaN where the unit has no such row. */
  public UnaryOperator<double[]> lag(int lag) {
    int[] earlier = earlier(lag);
    return values ->
        Vectors.generate(
            values.length, row -> earlier[row] < 0 ? Double.NaN : values[earlier[row]]);
  }

  public UnaryOperator<double[]> difference() {
    UnaryOperator<double[]> lag = lag(1);
    return values -> Vectors.plus(values, -1, lag.apply(values));
  }
}
