package roy.stages.disclosure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roy.data.Column;
import roy.data.Table;

/**
 * A sample cut down to what its descriptive statistics may show.
 *
 * @param table empty if nothing is left
 * @param smallest the fewest people behind any of its means
 */
public record SafeSample(Optional<Table> table, int smallest) {
  private static final String POOLED = "(small groups)";

  /**
   * Pools the small groups of {@code by}, which may be empty, and drops each column that would
   * describe a few people in any group.
   */
  public static SafeSample of(People people, List<String> columns, String by, int least) {
    Table data = people.table();
    int[] all = IntStream.range(0, data.rows()).toArray();
    IntFunction<String> own = row -> by.isEmpty() ? "" : data.text(by, row);
    Set<String> small = People.tooSmall(people.by(all, own), least);
    @Nullable String[] groups = new String[all.length];
    Arrays.setAll(
        groups,
        row ->
            small.contains(own.apply(row))
                ? POOLED
                : own.apply(row).isEmpty() ? null : own.apply(row));
    Column grouping = Column.ofTexts(by, groups);
    List<int[]> members =
        IntStream.of(all).boxed().collect(Collectors.groupingBy(grouping::text)).values().stream()
            .map(rows -> rows.stream().mapToInt(Integer::intValue).toArray())
            .toList();
    List<Column> kept = new ArrayList<>();
    int smallest = members.stream().mapToInt(people::in).min().orElse(0);
    for (Column column :
        columns.stream()
            .map(data::column)
            .filter(column -> !column.isText() && !column.name().equalsIgnoreCase(by))
            .toList()) {
      int fewest =
          members.stream().mapToInt(rows -> people.behindMean(column, rows)).min().orElse(0);
      if (fewest >= least
          && kept.stream().noneMatch(other -> differInFew(other, column, people, least))) {
        kept.add(column);
        smallest = Math.min(smallest, fewest);
      }
    }
    if (kept.isEmpty() || smallest < least) {
      return new SafeSample(Optional.empty(), 0);
    }
    return new SafeSample(
        Optional.of(by.isEmpty() ? Table.of(kept) : Table.of(kept).with(grouping)), smallest);
  }

  /** As a raw and a cleaned score do. The two means would give those people's values away. */
  private static boolean differInFew(Column a, Column b, People people, int least) {
    int differing = people.differing(a, b);
    return differing > 0 && differing < least;
  }

  /** A selection table without the counts whose differences are small. */
  public static Table selection(Table counts, int least) {
    double[] rows = counts.numbers("rows").clone();
    double[] people = counts.numbers("people").clone();
    for (int k = rows.length - 2, later = k + 1; k >= 0; k--) {
      if (DoubleStream.of(rows[k] - rows[later], people[k] - people[later])
          .anyMatch(gap -> gap > 0 && gap < least)) {
        rows[k] = Double.NaN;
        people[k] = Double.NaN;
      } else {
        later = k;
      }
    }
    return counts.with(Column.ofNumbers("rows", rows)).with(Column.ofNumbers("people", people));
  }
}
