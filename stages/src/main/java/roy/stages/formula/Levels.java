package roy.stages.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;

/** The distinct values of a column in ascending order, and each row's place among them. */
public record Levels(String column, List<String> names, int[] codes) {
  /** The column has no missing value. */
  public static Levels of(Column column) {
    List<String> names = Design.levels(column);
    Map<String, Integer> places = new HashMap<>();
    names.forEach(name -> places.put(name, places.size()));
    return new Levels(
        column.name(),
        names,
        IntStream.range(0, column.size())
            .map(row -> places.getOrDefault(column.text(row), 0))
            .toArray());
  }

  public Levels require(int fewest, int most) {
    if (names.size() < fewest || names.size() > most) {
      throw new DataException(
          "%s has %s, but must have %s here.",
          column,
          Numbers.count(names.size(), "value"),
          fewest == most ? Integer.toString(most) : "from " + fewest + " to " + most);
    }
    return this;
  }

  public Groups groups() {
    return new Groups(codes, names.size());
  }

  /** One for each level. */
  public Columns dummies() {
    return ConditionalLogit.shares(codes, names.size());
  }
}
