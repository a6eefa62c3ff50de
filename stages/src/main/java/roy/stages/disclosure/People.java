package roy.stages.disclosure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;

/** Tells a table's people apart: by a column, or else each row is one. */
public record People(Table table, String id) {
  /** How many are behind these rows. */
  public int in(int[] rows) {
    if (id.isEmpty()) {
      return rows.length;
    }
    Column column = table.column(id);
    return (int) IntStream.of(rows).mapToObj(column::text).distinct().count();
  }

  /**
   * Of those who have a value, and of those whose value is not the most common: a mean gives theirs
   * away.
   */
  public int behindMean(Column column, int[] rows) {
    int[] present = IntStream.of(rows).filter(row -> !column.isMissing(row)).toArray();
    double mode = mode(Vectors.take(column.numbers(), present));
    int[] others = IntStream.of(present).filter(row -> column.number(row) != mode).toArray();
    int[] behind = others.length > 0 && 2 * others.length <= present.length ? others : present;
    return present.length == 0 ? Integer.MAX_VALUE : in(behind);
  }

  /** How many have one value in a column, and another or none in a second. */
  public int differing(Column a, Column b) {
    return in(
        IntStream.range(0, a.size())
            .filter(row -> Double.compare(a.number(row), b.number(row)) != 0)
            .toArray());
  }

  /** How many are in each cell of these rows. */
  public <K> Map<K, Integer> by(int[] rows, IntFunction<K> cell) {
    Map<K, Integer> counts = new LinkedHashMap<>();
    IntStream.of(rows)
        .boxed()
        .collect(Collectors.groupingBy(cell::apply, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (key, own) -> counts.put(key, in(own.stream().mapToInt(Integer::intValue).toArray())));
    return counts;
  }

  /**
   * The cells under a size, and the next smallest until these together have it, so that no total
   * gives one back.
   */
  static <K> Set<K> tooSmall(Map<K, Integer> counts, int least) {
    Set<K> hidden = new LinkedHashSet<>();
    int total = 0;
    for (Map.Entry<K, Integer> cell :
        counts.entrySet().stream().sorted(Map.Entry.comparingByValue()).toList()) {
      if (cell.getValue() < least || (total > 0 && total < least)) {
        hidden.add(cell.getKey());
        total += cell.getValue();
      }
    }
    return hidden;
  }

  /** The most common of some values. */
  static double mode(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int best = 0;
    int longest = 0;
    for (int from = 0, to = 1; to <= sorted.length; to++) {
      if (to == sorted.length || sorted[to] != sorted[from]) {
        best = to - from > longest ? from : best;
        longest = Math.max(longest, to - from);
        from = to;
      }
    }
    return sorted.length == 0 ? Double.NaN : sorted[best];
  }
}
