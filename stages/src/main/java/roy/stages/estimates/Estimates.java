package roy.stages.estimates;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.data.TableBuilder;

/** Estimates by group and term, in the order in which they were added. */
public final class Estimates {
  /** The name of the table in which a stage gives the rows that go to estimates.csv. */
  public static final String TABLE = "estimates";

  private final Map<String, Map<String, Estimate>> groups = new LinkedHashMap<>();

  /** The term that gives the half-width of a curve's uniform 95% band, in standard errors. */
  public static final String UNIFORM_CRITICAL = "uniform_critical_value";

  /** Whether a term is one of the many points of a curve, such as mte_0.25. */
  public static boolean isCurvePoint(String term) {
    return term.matches("\\w+_0\\.\\d\\d");
  }

  /** Where on its curve such a term is. */
  public static double pointOf(String term) {
    return Double.parseDouble(term.substring(term.lastIndexOf('_') + 1));
  }

  /** Whether a group has an estimate for each person, teacher or other unit of the data. */
  public static boolean isByUnit(String group) {
    return group.startsWith("effects.");
  }

  /** Whether a table has the columns of {@link #toTable}. */
  public static boolean isTable(Table table) {
    return table.names().equals(new Estimates().toTable().names())
        && !table.column("estimate").isText()
        && !table.column("std_error").isText();
  }

  /** The rows of estimates.csv. */
  public static Table byModel(Map<String, Estimates> models) {
    TableBuilder rows =
        new TableBuilder()
            .texts("model", "group", "term")
            .numbers("estimate", "std_error", "conf_low", "conf_high");
    models.forEach(
        (model, own) ->
            own.forEach(
                (group, term, e) ->
                    rows.row(model, group, term, e.value(), e.error(), e.low(), e.high())));
    return rows.build();
  }

  public static Estimates from(Table table) {
    Estimates estimates = new Estimates();
    for (int row = 0; row < table.rows(); row++) {
      estimates.put(
          table.text("group", row),
          table.text("term", row),
          new Estimate(
              table.numbers("estimate")[row],
              table.numbers("std_error")[row],
              table.numbers("conf_low")[row],
              table.numbers("conf_high")[row]));
    }
    return estimates;
  }

  /** Those of several tables, of which a later one's replace an earlier one's. */
  public static Estimates merged(List<Table> tables) {
    Estimates all = new Estimates();
    tables.forEach(table -> all.putAll(from(table)));
    return all;
  }

  /** Adds an estimate, or replaces the one of that group and term. */
  public Estimates put(String group, String term, Estimate estimate) {
    groups.computeIfAbsent(group, g -> new LinkedHashMap<>()).put(term, estimate);
    return this;
  }

  public Estimates put(String group, String term, double value) {
    return put(group, term, Estimate.of(value));
  }

  public Estimates put(String group, List<String> terms, double[] values) {
    for (int j = 0; j < terms.size(); j++) {
      put(group, terms.get(j), values[j]);
    }
    return this;
  }

  /** Adds values that have no names, under their numbers. */
  public Estimates put(String group, double[] values) {
    return put(
        group,
        IntStream.rangeClosed(1, values.length).mapToObj(Integer::toString).toList(),
        values);
  }

  public Estimates putAll(Estimates others) {
    others.forEach(this::put);
    return this;
  }

  /** {@link Estimate#NONE} if there is none. */
  public Estimate get(String group, String term) {
    return groups.getOrDefault(group, Map.of()).getOrDefault(term, Estimate.NONE);
  }

  public double value(String group, String term) {
    return get(group, term).value();
  }

  public List<String> groups() {
    return List.copyOf(groups.keySet());
  }

  public boolean has(String group) {
    return groups.containsKey(group);
  }

  public List<String> terms(String group) {
    return List.copyOf(groups.getOrDefault(group, Map.of()).keySet());
  }

  public double[] values(String group) {
    return terms(group).stream().mapToDouble(term -> value(group, term)).toArray();
  }

  /** All values, group by group. */
  public double[] values() {
    return groups.values().stream()
        .flatMap(group -> group.values().stream())
        .mapToDouble(Estimate::value)
        .toArray();
  }

  /** These estimates with standard errors, given in the order of {@link #values()}. */
  public Estimates withErrors(double[] errors) {
    Estimates result = new Estimates();
    int[] next = {0};
    forEach(
        (group, term, estimate) ->
            result.put(group, term, Estimate.of(estimate.value(), errors[next[0]++])));
    return result;
  }

  /** Receives one estimate. */
  @FunctionalInterface
  public interface Visitor {
    void accept(String group, String term, Estimate estimate);
  }

  public void forEach(Visitor visitor) {
    groups.forEach(
        (group, terms) -> terms.forEach((term, estimate) -> visitor.accept(group, term, estimate)));
  }

  public Table toTable() {
    TableBuilder table =
        new TableBuilder()
            .texts("group", "term")
            .numbers("estimate", "std_error", "conf_low", "conf_high");
    forEach((group, term, e) -> table.row(group, term, e.value(), e.error(), e.low(), e.high()));
    return table.build();
  }

  /** The terms of a group that is a curve, as numbers. */
  public double[] points(String group) {
    return terms(group).stream().mapToDouble(Double::parseDouble).toArray();
  }
}
