package roy.econometrics.linalg;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** A partition of rows: for each row a code from 0 to count − 1, with every code in use. */
public record Groups(int[] codes, int count) {
  /** Numbers the distinct keys in order of first appearance. */
  public static Groups by(int rows, IntFunction<Object> key) {
    Map<Object, Integer> numbers = new HashMap<>();
    int[] codes = new int[rows];
    for (int row = 0; row < rows; row++) {
      codes[row] = numbers.computeIfAbsent(key.apply(row), k -> numbers.size());
    }
    return new Groups(codes, numbers.size());
  }

  /** The same for numbers. */
  public static Groups of(double[] keys) {
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    boolean whole = true;
    for (int row = 0; row < keys.length && whole; row++) {
      int key = (int) keys[row];
      whole = key == keys[row];
      low = key < low ? key : low;
      high = key > high ? key : high;
    }
    if (whole && keys.length > 0 && isDense(high - low + 1, keys.length)) {
      int[] places = new int[keys.length];
      for (int row = 0; row < keys.length; row++) {
        places[row] = (int) keys[row] - (int) low;
      }
      return byPlace(places, (int) (high - low + 1));
    }
    // Adding zero makes one key of 0 and -0.
    return byWholeKey(keys.length, row -> Double.doubleToLongBits(keys[row] + 0.0));
  }

  /** Whether a list with a place for every possible key is no larger than a hash table. */
  private static boolean isDense(long keys, int rows) {
    return keys <= Math.min(2L * rows, 1 << 30);
  }

  /** Turns the places, which are below the limit, into the codes. */
  private static Groups byPlace(int[] places, int limit) {
    int[] numbers = new int[limit];
    int count = 0;
    for (int row = 0; row < places.length; row++) {
      if (numbers[places[row]] == 0) {
        numbers[places[row]] = ++count;
      }
      places[row] = numbers[places[row]] - 1;
    }
    return new Groups(places, count);
  }

  private static Groups byWholeKey(int rows, IntToLongFunction key) {
    KeyNumbers numbers = new KeyNumbers();
    int[] codes = new int[rows];
    Arrays.setAll(codes, row -> numbers.of(key.applyAsLong(row)));
    return new Groups(codes, numbers.count());
  }

  /** Every row on its own. */
  public static Groups singletons(int rows) {
    return new Groups(IntStream.range(0, rows).toArray(), rows);
  }

  /** The cells of two partitions. */
  public Groups cross(Groups other) {
    if (isDense((long) count * other.count, codes.length)) {
      int[] places = new int[codes.length];
      for (int row = 0; row < places.length; row++) {
        places[row] = codes[row] * other.count + other.codes[row];
      }
      return byPlace(places, count * other.count);
    }
    return byWholeKey(codes.length, row -> (long) codes[row] * other.count + other.codes[row]);
  }

  public Groups take(int[] rows) {
    if (!isDense(count, rows.length)) {
      return byWholeKey(rows.length, i -> codes[rows[i]]);
    }
    int[] places = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      places[i] = codes[rows[i]];
    }
    return byPlace(places, count);
  }

  /** Whether each group lies within one group of the other partition. */
  public boolean isNestedIn(Groups other) {
    int[] parents = new int[count];
    for (int row = 0; row < codes.length; row++) {
      int known = parents[codes[row]];
      if (known != 0 && known != other.codes[row] + 1) {
        return false;
      }
      parents[codes[row]] = other.codes[row] + 1;
    }
    return true;
  }

  public double[] sums(double[] values) {
    double[] sums = new double[count];
    for (int row = 0; row < codes.length; row++) {
      sums[codes[row]] += values[row];
    }
    return sums;
  }

  /** The number of rows in each group. */
  public int[] sizes() {
    int[] sizes = new int[count];
    for (int code : codes) {
      sizes[code]++;
    }
    return sizes;
  }

  /** The rows of each group, in ascending order. */
  public int[][] members() {
    int[] sizes = sizes();
    int[][] members = new int[count][];
    Arrays.setAll(members, group -> new int[sizes[group]]);
    for (int row = codes.length - 1; row >= 0; row--) {
      members[codes[row]][--sizes[codes[row]]] = row;
    }
    return members;
  }

  /** The sums of products. */
  public double[] sums(double[] values, double[] factors) {
    double[] sums = new double[count];
    // A run of one group's rows is added up in a register.
    for (int row = 0; row < codes.length; ) {
      int code = codes[row];
      double sum = sums[code];
      for (; row < codes.length && codes[row] == code; row++) {
        sum += values[row] * factors[row];
      }
      sums[code] = sum;
    }
    return sums;
  }
}
