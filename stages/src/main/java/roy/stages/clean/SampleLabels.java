package roy.stages.clean;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import roy.data.Labels;
import roy.data.Spelling;
import roy.data.Table;

/** Decides which labels a sample's columns keep from the tables that they come from. */
final class SampleLabels {
  private SampleLabels() {}

  /** A column that is passed on or only renamed keeps its labels; one that is computed has none. */
  static Labels inherit(Sql sql, Table result, List<Labels> sources) {
    List<SqlToken> tokens = sql.tokens();
    Map<String, String> origin = new HashMap<>();
    for (int i = 1; i + 1 < tokens.size(); i++) {
      if (tokens.get(i).is("as") && tokens.get(i + 1).isName()) {
        int start = SqlToken.at(tokens, i - 2).is(".") ? i - 3 : i - 1;
        boolean renamed =
            tokens.get(i - 1).isName()
                && SqlToken.at(tokens, start - 1).is("select", "distinct", ",", "(");
        String from = tokens.get(i - 1).name();
        origin.put(tokens.get(i + 1).name(), renamed ? origin.getOrDefault(from, from) : "");
      }
    }
    Labels labels = new Labels();
    for (String name : result.names()) {
      for (Labels source : sources) {
        labels.copy(source, origin.getOrDefault(Table.fold(name), name), name);
      }
    }
    return labels;
  }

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
