package roy.stages.mte;

import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.options.Options;
import roy.stages.options.Setting;

/**
 * Values for some columns, as in {@code { black = 1, region = "south" }}. A number or a truth value
 * is held as the text of a number.
 */
record ColumnValues(Map<String, String> values) implements Serializable {
  /** The columns must be among those allowed. */
  static ColumnValues read(Options table, Collection<String> allowed) {
    Map<String, String> values = new TreeMap<>();
    for (String column : table.keys()) {
      Object value = table.items(column).stream().findFirst().map(Setting::value).orElse("");
      if (table.isOneOf(column, column, allowed)) {
        values.put(
            column,
            value instanceof String
                ? table.text(column, "")
                : Double.toString(
                    value instanceof Boolean
                        ? (table.flag(column, false) ? 1 : 0)
                        : table.number(column, 0)));
      }
    }
    return new ColumnValues(values);
  }

  /** With those values in every row. */
  Table setIn(Table table) {
    Table changed = table;
    for (Map.Entry<String, String> set : values.entrySet()) {
      Column column = table.column(set.getKey());
      changed =
          changed.with(
              column.isText()
                  ? Column.ofTexts(
                      column.name(),
                      Collections.nCopies(table.rows(), set.getValue()).toArray(String[]::new))
                  : Column.of(
                      column.name(),
                      column.type() == Column.Type.BOOLEAN
                          ? column.type()
                          : Column.ofNumbers("").type(),
                      Vectors.constant(table.rows(), number(set))));
    }
    return changed;
  }

  /** By row, 1 if it has them. */
  double[] heldIn(Table table) {
    return Vectors.generate(
        table.rows(),
        row ->
            values.entrySet().stream()
                    .allMatch(
                        set -> {
                          Column column = table.column(set.getKey());
                          return column.isText()
                              ? column.text(row).equals(set.getValue())
                              : column.number(row) == number(set);
                        })
                ? 1
                : 0);
  }

  private static double number(Map.Entry<String, String> set) {
    if (!set.getValue().matches("-?\\d+\\.\\d+(E-?\\d+)?")) {
      throw new DataException(
          "%s holds numbers, so it cannot be \"%s\".", set.getKey(), set.getValue());
    }
    return Double.parseDouble(set.getValue());
  }
}
