package roy.data;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Descriptions of columns and of their values. They are kept apart from the table, so that editing
 * a label changes no hash of the data.
 */
public final class Labels {
  /** By folded column name, then by value; the column's own label stands under the empty value. */
  private final Map<String, Map<String, String>> labels = new TreeMap<>();

  public static Labels from(Table table) {
    Labels labels = new Labels();
    for (int row = 0; row < table.rows(); row++) {
      labels.put(table.text("column", row), table.text("value", row), table.text("label", row));
    }
    return labels;
  }

  public void putColumn(String column, String label) {
    put(column, "", label);
  }

  public void putValue(String column, double value, String label) {
    if (!Double.isNaN(value)) {
      put(column, Numbers.exact(value), label);
    }
  }

  /** For a column of text. */
  public void putValue(String column, String value, String label) {
    if (!value.isEmpty()) {
      put(column, value, label);
    }
  }

  /** Gives a column all of these, which are as {@link #of} has them. */
  public void putAll(String column, Map<String, String> all) {
    all.forEach((value, label) -> put(column, value, label));
  }

  public boolean isEmpty() {
    return labels.isEmpty();
  }

  private void put(String column, String value, String label) {
    if (!label.isBlank()) {
      labels.computeIfAbsent(Table.fold(column), c -> new TreeMap<>()).put(value, label.strip());
    }
  }

  /** Gives a column here all the labels that a column has elsewhere. */
  public void copy(Labels source, String from, String to) {
    putAll(to, source.of(from));
  }

  public Optional<String> column(String column) {
    return value(column, "");
  }

  /** The label of a value, given as {@link Column#text} writes it. */
  public Optional<String> value(String column, String value) {
    return Optional.ofNullable(of(column).get(value));
  }

  /** The labelled values of a column, in ascending order. */
  public Map<String, String> values(String column) {
    Map<String, String> values = new LinkedHashMap<>();
    of(column).entrySet().stream()
        .filter(entry -> !entry.getKey().isEmpty())
        .sorted(
            Comparator.comparingDouble(
                entry ->
                    entry.getKey().matches("-?\\d+(\\.\\d+)?(e-?\\d+)?")
                        ? Double.parseDouble(entry.getKey())
                        : Double.POSITIVE_INFINITY))
        .forEach(entry -> values.put(entry.getKey(), entry.getValue()));
    return values;
  }

  /** All labels of a column by value, with its own under the empty one. */
  public Map<String, String> of(String column) {
    return Collections.unmodifiableMap(labels.getOrDefault(Table.fold(column), Map.of()));
  }

  public Table toTable() {
    TableBuilder table = new TableBuilder().texts("column", "value", "label");
    labels.forEach((column, values) -> values.forEach((v, label) -> table.row(column, v, label)));
    return table.build();
  }
}
