package roy.stages.factor;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.options.Options;

/**
 * The panel from which present values are built: a row for each person and age.
 *
 * @param formula log earnings on terms in the age and in columns that are fixed for a person; its
 *     fixed effect, if it has one, is the price level of each year
 * @param baseYear the year in whose prices earnings are put, or NaN for the first
 */
record EarningsPanel(String id, String age, Formula formula, double baseYear)
    implements Serializable {
  static Optional<EarningsPanel> read(Options table) {
    Optional<Formula> formula = table.parsed("formula", Formula::parse);
    String id = table.text("id", "id");
    String age = table.text("age", "age");
    double baseYear = table.number("base_year", Double.NaN);
    if (formula
        .filter(
            f ->
                !f.endogenous().isEmpty()
                    || f.fixedEffects().stream().mapToInt(List::size).sum() > 1)
        .isPresent()) {
      table.error("formula", "may have nothing after \"|\" but the calendar year.");
      return Optional.empty();
    }
    if (formula.filter(f -> f.fixedEffects().isEmpty()).isPresent()) {
      table.noEffect("base_year", "the formula has no year effects");
    }
    return formula.map(f -> new EarningsPanel(id, age, f, baseYear));
  }

  Optional<String> year() {
    return formula.fixedEffects().stream().flatMap(List::stream).findFirst();
  }

  List<String> columns(Schooling schooling) {
    return Stream.of(List.of(id, age), formula.columns(), schooling.formula().outcome().columns())
        .flatMap(List::stream)
        .toList();
  }

  /** The rows of each person. Refuses what would leave earnings at an unseen age undefined. */
  int[][] histories(ModelSample panel, Schooling schooling) {
    Table table = panel.table();
    double[] ages = ModelSample.numbers(table, age);
    List<Column> fixed =
        Stream.concat(
                formula.regressorColumns().stream(),
                schooling.formula().outcome().columns().stream())
            .filter(column -> !Table.fold(column).equals(Table.fold(age)))
            .map(table::column)
            .toList();
    int[][] histories = panel.groups(List.of(id)).members();
    for (int[] rows : histories) {
      String person = id + " " + table.text(id, rows[0]);
      Set<Double> seen = new HashSet<>();
      for (int row : rows) {
        if (ages[row] != Math.rint(ages[row]) || !seen.add(ages[row])) {
          throw new DataException(
              "The earnings panel needs one row for each whole age, but %s has %s %s%s.",
              person,
              age,
              Numbers.exact(ages[row]),
              ages[row] == Math.rint(ages[row]) ? " twice" : "");
        }
        for (Column column : fixed) {
          if (!column.text(row).equals(column.text(rows[0]))) {
            throw new DataException(
                "%s changes over time for %s, so it is unknown at the ages to be imputed. Write the profile in terms of %s, as in I(%s - 18).",
                column.name(), person, age, age);
          }
        }
      }
    }
    return histories;
  }
}
