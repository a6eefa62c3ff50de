package roy.stages.clean;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import roy.data.Labels;
import roy.data.Spelling;
import roy.data.Table;

/** The labels that a study gives to columns. */
final class SampleLabels {
  private SampleLabels() {}

  /** Adds the labels that the study gives. */
  static void declare(
      Map<String, String> declared, Table table, Labels labels, Consumer<String> warnings) {
    new TreeMap<>(declared)
        .forEach(
            (column, label) -> {
              if (table.has(column)) {
                labels.putColumn(column, label);
              } else {
                warnings.accept(
                    "The label of \""
                        + column
                        + "\" has no effect, because there is no such column."
                        + Spelling.hint(column, table.names()).replace("\n ", ""));
              }
            });
  }
}
