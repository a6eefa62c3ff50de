package roy.provenance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.data.duckdb.DuckDb;

/** What the store remembers of earlier runs. */
public final class History {
  /**
   * The work that went into some results, and the runs that did it. {@code unmeasured} counts those
   * of runs that were killed.
   */
  public record Cost(double seconds, List<Host> hosts, int unmeasured) {}

  private final Function<String, Table> query;

  History(Function<String, Table> query) {
    this.query = query;
  }

  /** From the oldest on. */
  public List<Run> runs(String study) {
    Table rows =
        query.apply(
            "select * from runs join run_stages s using (run) where study = "
                + DuckDb.literal(study)
                + " order by run, s.rowid");
    Map<Integer, Run> runs = new TreeMap<>();
    for (int row = 0; row < rows.rows(); row++) {
      String finished = rows.text("finished", row);
      runs.computeIfAbsent(
              (int) rows.numbers("run")[row],
              number -> new Run(number, finished, new ArrayList<>()))
          .stages()
          .add(
              new StageRun(
                  rows.text("stage", row),
                  rows.text("phase", row),
                  StageRun.Status.valueOf(rows.text("status", row).toUpperCase(Locale.ROOT)),
                  rows.text("reason", row),
                  rows.text("key", row),
                  rows.text("result_hash", row),
                  rows.numbers("seconds")[row]));
    }
    return List.copyOf(runs.values());
  }

  /** In words, how two stored keys differ. */
  public String difference(String before, String after) {
    return KeyDifference.between(parts(before), parts(after));
  }

  private Map<String, String> parts(String key) {
    Table rows =
        query.apply("select part, value from key_parts where key = " + DuckDb.literal(key));
    return IntStream.range(0, rows.rows())
        .boxed()
        .collect(Collectors.toMap(row -> rows.text("part", row), row -> rows.text("value", row)));
  }

  /** By the first run that computed each key, so that later runs do not change it. */
  public Cost cost(Set<String> keys) {
    String first =
        "with first as (select min(run) as run, arg_min(seconds, run) as seconds from run_stages where status = 'ran' and key in ("
            + keys.stream().map(DuckDb::literal).collect(Collectors.joining(", "))
            + ") group by key) ";
    double[] seconds =
        query.apply(first + "select seconds from first order by all").numbers("seconds");
    Table hosts =
        query.apply(
            first + "select * from run_hosts where run in (select run from first) order by run");
    return new Cost(
        Arrays.stream(seconds).sum(),
        IntStream.range(0, hosts.rows())
            .mapToObj(
                row ->
                    new Host(
                        hosts.text("java", row),
                        hosts.text("system", row),
                        (int) hosts.numbers("cores")[row],
                        (long) hosts.numbers("peak_bytes")[row],
                        (long) hosts.numbers("store_bytes")[row]))
            .toList(),
        keys.size() - seconds.length);
  }
}
