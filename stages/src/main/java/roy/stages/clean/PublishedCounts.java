package roy.stages.clean;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.reports.Cell;
import roy.stages.options.Options;

/**
 * A paper's own sample-selection table, to stand beside a sample's. Each list is empty, or has a
 * count for the query and for each rule.
 */
public record PublishedCounts(String source, List<Double> rows, List<Double> people)
    implements Serializable {
  public static final PublishedCounts NONE = new PublishedCounts("", List.of(), List.of());

  public static PublishedCounts read(Options sample) {
    Options table = sample.table("published");
    int lines = sample.items("keep").size() + 1;
    Function<String, List<Double>> counts =
        key -> {
          List<Double> given = table.numbers(key);
          if (table.has(key) && given.size() != lines) {
            table.error(
                key,
                "must have "
                    + Numbers.count(lines, "count")
                    + ": one for the query, and one for each rule.");
          }
          return given;
        };
    return new PublishedCounts(
        table.text("source", ""), counts.apply("rows"), counts.apply("people"));
  }

  List<String> headings() {
    return Stream.concat(
            rows.stream().limit(1).map(count -> "Rows, published"),
            people.stream().limit(1).map(count -> "People, published"))
        .toList();
  }

  List<Cell> cells(int line) {
    return Stream.of(rows, people)
        .filter(counts -> !counts.isEmpty())
        .map(counts -> Cell.count(counts.get(line)))
        .toList();
  }
}
