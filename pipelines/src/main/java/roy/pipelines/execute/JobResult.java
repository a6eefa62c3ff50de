package roy.pipelines.execute;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.TableBuilder;

/** What came of a job: the hash of each of its tables in the work folder, or a failure. */
public record JobResult(Map<String, String> tables, @Nullable Failure failure, double seconds) {
  Table toTable() {
    TableBuilder rows =
        new TableBuilder()
            .texts("kind", "name", "value")
            .row("seconds", "", Numbers.exact(seconds));
    tables.forEach((name, hash) -> rows.row("table", name, hash));
    if (failure != null) {
      rows.row(failure.badInput() ? "bad input" : "failure", failure.message(), failure.trace());
    }
    return rows.build();
  }

  static JobResult from(Table rows) {
    Map<String, String> tables = new TreeMap<>();
    Failure failure = null;
    for (int row = 1; row < rows.rows(); row++) {
      String kind = rows.text("kind", row);
      if (kind.equals("table")) {
        tables.put(rows.text("name", row), rows.text("value", row));
      } else {
        failure =
            new Failure(kind.equals("bad input"), rows.text("name", row), rows.text("value", row));
      }
    }
    return new JobResult(tables, failure, Double.parseDouble(rows.text("value", 0)));
  }
}
