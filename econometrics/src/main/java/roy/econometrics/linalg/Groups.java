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
    // Adding zero makes one key of 0 and -0.
    return byWholeKey(keys.length, row -> Double.doubleToLongBits(keys[row] + 0.0));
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
    return byWholeKey(codes.length, row -> (long) codes[row] * other.count + other.codes[row]);
  }

  public Groups take(int[] rows) {
    return byWholeKey(rows.length, i -> codes[rows[i]]);
  }

  /** Whether each group lies within one group of the other partition. */
  public boolean isNestedIn(Groups other) {
    int[] parents = new int[count];
    for (int row = 0; row < codes.length; row++) {
      parents[codes[row]] = other.codes[row];
    }
    return IntStream.range(0, codes.length)
        .allMatch(row -> parents[codes[row]] == other.codes[row]);
  }

  public double[] sums(double[] values) {
    double[] sums = new double[count];
    for (int row = 0; row < codes.length; row++) {
      sums[codes[row]] += values[row];
    }
    return sums;
  }

  /** The rows of each group, in ascending order. */
  public int[][] members() {
    int[] sizes = new int[count];
    for (int code : codes) {
      sizes[code]++;
    }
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
