package roy.stages.clean;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Spelling;
import roy.data.Table;
import roy.data.duckdb.DuckDb;
import roy.stages.options.Options;

/**
 * What a study declares about the rows of a source or a sample.
 *
 * @param key columns that together tell the rows apart, or none
 * @param conditions that are true in every row
 * @param restricted whether a breach must not quote the data
 */
public record Expectations(List<String> key, List<Sql> conditions, boolean restricted)
    implements Serializable {
  public static final Expectations NONE = new Expectations(List.of(), List.of(), false);

  private static final int EXAMPLES = 3;

  public static Expectations read(Options options, boolean restricted) {
    List<Sql> conditions = new ArrayList<>();
    for (String text : options.texts("expect")) {
      try {
        conditions.add(Sql.expression(text));
      } catch (DataException e) {
        options.error("expect", String.valueOf(e.getMessage()));
      }
    }
    List<String> key = Table.distinctNames(options.texts("key"));
    return key.isEmpty() && conditions.isEmpty()
        ? NONE
        : new Expectations(key, conditions, restricted);
  }

  /**
   * Refuses a table that breaches any, and names all that it does. The conditions may read the
   * other tables.
   */
  void check(Table data, Map<String, Table> others, Consumer<String> warnings) {
    List<String> breaches = new ArrayList<>();
    if (!key.isEmpty()) {
      checkKey(data, breaches);
    }
    if (!conditions.isEmpty()) {
      Map<String, Table> tables = new TreeMap<>();
      conditions.stream()
          .flatMap(condition -> condition.tables().required().stream())
          .forEach(
              name ->
                  others.forEach(
                      (own, table) -> {
                        if (own.equalsIgnoreCase(name)) {
                          tables.put(own, table);
                        }
                      }));
      tables.put("expected rows", UsedColumns.of("expected rows", data, conditions));
      // The checks read rowid, which a table that is not copied would lack.
      List<Sql> toRun =
          Stream.concat(conditions.stream(), Stream.of(Sql.expression("rowid"))).toList();
      try (SqlSession session = SqlSession.open(tables, toRun, warnings)) {
        conditions.forEach(condition -> checkCondition(condition, data, session, breaches));
      }
    }
    if (!breaches.isEmpty()) {
      throw new DataException("%s", String.join("\n  ", breaches));
    }
  }

  private void checkKey(Table data, List<String> breaches) {
    for (String name : key) {
      if (!data.has(name)) {
        throw new DataException(
            "The key names \"%s\", but there is no such column.%s",
            name, Spelling.hint(name, data.names()));
      }
    }
    Table keys = data.select(key);
    String columns =
        keys.names().stream().map(DuckDb::identifier).collect(Collectors.joining(", "));
    String missing =
        keys.names().stream()
            .map(name -> DuckDb.identifier(name) + " is null")
            .collect(Collectors.joining(" or "));
    try (SqlSession session = SqlSession.open(Map.of("keys", keys), List.of(), warning -> {})) {
      double incomplete =
          session.query("select count(*) as n from keys where " + missing, "The key")
              .numbers("n")[0];
      if (incomplete > 0) {
        breaches.add(
            "The key ("
                + String.join(", ", key)
                + ") is missing in "
                + Numbers.count(incomplete, "row")
                + ".");
      }
      session.execute(
          "create table repeated as select count(*) as \"roy rows\", min(\"roy row\") as \"roy first\", "
              + columns
              + " from (select *, row_number() over () as \"roy row\" from keys) where not ("
              + missing
              + ") group by "
              + columns
              + " having count(*) > 1",
          "The key");
      Table counts =
          session.query(
              "select count(*) as shared, sum(\"roy rows\") as n from repeated", "The key");
      if (counts.numbers("shared")[0] > 0) {
        breaches.add(
            "The key ("
                + String.join(", ", key)
                + ") is not unique: "
                + Numbers.count(counts.numbers("n")[0], "row")
                + " share "
                + Numbers.count(counts.numbers("shared")[0], "value")
                + "."
                + examples(
                    session.query(
                        "select "
                            + columns
                            + " from repeated order by \"roy first\" limit "
                            + EXAMPLES,
                        "The key"),
                    restricted));
      }
    }
  }

  private void checkCondition(
      Sql condition, Table data, SqlSession session, List<String> breaches) {
    String what = "The expectation \"" + condition.canonical() + "\"";
    Table failing =
        session.query(
            "select roy_row, roy_holds from (select rowid as roy_row, ("
                + condition.executable()
                + ")::boolean as roy_holds from \"expected rows\") where roy_holds is not true order by roy_row",
            what);
    if (failing.rows() == 0) {
      return;
    }
    List<String> shown =
        Stream.concat(
                key.stream(),
                condition.tokens().stream().filter(SqlToken::isName).map(SqlToken::name))
            .filter(data::has)
            .map(name -> data.column(name).name())
            .distinct()
            .toList();
    int unknown = failing.column("roy_holds").missingCount();
    breaches.add(
        what
            + " fails in "
            + Numbers.count(failing.rows())
            + " of "
            + Numbers.count(data.rows(), "row")
            + (unknown == 0
                ? "."
                : ", "
                    + Numbers.count(unknown)
                    + " of them for a missing value, which \"or ... is null\" would allow.")
            + (shown.isEmpty()
                ? ""
                : examples(
                    data.select(shown)
                        .take(
                            Arrays.stream(failing.numbers("roy_row"))
                                .limit(EXAMPLES)
                                .mapToInt(row -> (int) row)
                                .toArray()),
                    restricted)));
  }

  /** A sentence with the first rows of a table. */
  static String examples(Table rows, boolean restricted) {
    if (restricted) {
      return " Examples are withheld, as the data is restricted.";
    }
    return IntStream.range(0, Math.min(EXAMPLES, rows.rows()))
        .mapToObj(
            row ->
                rows.columns().stream()
                    .map(
                        column ->
                            column.name()
                                + (column.isMissing(row) ? " missing" : " = " + column.text(row)))
                    .collect(Collectors.joining(", ")))
        .collect(Collectors.joining("; ", " For example: ", "."));
  }
}
