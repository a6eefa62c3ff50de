package roy.stages.estimates;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Spelling;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.linalg.Matrices;
import roy.stages.formula.Term;

/** Estimates by group and term, in the order in which they were added. */
public final class Estimates {
  /** The name of the table in which a stage gives the rows that go to estimates.csv. */
  public static final String TABLE = "estimates";

  /**
   * The name of a second such table, of statistics that follow from the first. Lock files leave it
   * out, so a release may add some.
   */
  public static final String STATISTICS = "statistics";

  /** The groups in which a term is looked for first. */
  private static final List<String> MAIN =
      List.of("coefficients", "test", "effect", "itt", "effects", "mean");

  private final Map<String, Map<String, Estimate>> groups = new LinkedHashMap<>();
  private final Covariances covariances = new Covariances();
  private final Map<Key, Estimate> statistics = new LinkedHashMap<>();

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
            .numbers("estimate", "std_error", "conf_low", "conf_high", "p_value");
    models.forEach(
        (model, own) ->
            own.forEach(
                (group, term, e) ->
                    rows.row(
                        model,
                        group,
                        term,
                        e.value(),
                        e.error(),
                        e.low(),
                        e.high(),
                        own.pValue(new Key(group, term)))));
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
    covariances.addAll(others.covariances);
    statistics.putAll(others.statistics);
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

  /** The same from their covariance matrix, which is kept. */
  public Estimates withCovariance(double[][] covariance) {
    Estimates result = withErrors(Matrices.standardErrors(covariance));
    result.covariances.add(keys(), covariance);
    return result;
  }

  public Covariances covariances() {
    return covariances;
  }

  /** In the order of {@link #values()}. */
  public List<Key> keys() {
    List<Key> keys = new ArrayList<>();
    forEach((group, term, estimate) -> keys.add(new Key(group, term)));
    return keys;
  }

  public Estimate get(Key key) {
    return get(key.group(), key.term());
  }

  /** The one of the same term in the group GROUP_p, or else the estimate's own. */
  public double pValue(Key key) {
    Estimate listed = get(key.group() + "_p", key.term());
    return listed.exists() ? listed.value() : get(key).pValue();
  }

  /** Adds to the table {@link #STATISTICS}. */
  public Estimates putStatistic(String group, String term, double value) {
    statistics.put(new Key(group, term), Estimate.of(value));
    return this;
  }

  /** All that a {@link JointStage} gives, in a map that can take more. */
  public Map<String, Table> tables() {
    Estimates more = new Estimates();
    statistics.forEach((key, estimate) -> more.put(key.group(), key.term(), estimate));
    return new TreeMap<>(
        Map.of(
            TABLE,
            toTable(),
            STATISTICS,
            more.toTable(),
            Covariances.TABLE,
            covariances.toTable()));
  }

  public Map<String, Table> tablesWith(Map<String, Table> others) {
    Map<String, Table> tables = tables();
    tables.putAll(others);
    return tables;
  }

  /** The group of a model's main results. */
  public String mainGroup() {
    return Stream.concat(
            MAIN.stream().filter(group -> has(group) && !group.equals("test")),
            groups().stream().filter(group -> !group.equals("fit")))
        .findFirst()
        .orElse(MAIN.get(0));
  }

  /** A term of a group under any spelling, such as b:a for a:b. */
  public Optional<Key> find(String group, String term) {
    List<String> spelling = Term.spelling(term);
    return (get(group, term).exists()
            ? Optional.of(term)
            : terms(group).stream().filter(own -> Term.spelling(own).equals(spelling)).findFirst())
        .map(own -> new Key(group, own));
  }

  /**
   * What a study means by a name: a term of a main group, GROUP.TERM, or a term that only one group
   * has.
   */
  public Optional<Key> find(String name) {
    Optional<Key> plain =
        Stream.concat(
                MAIN.stream().map(group -> find(group, name)),
                groups().stream()
                    .filter(group -> name.startsWith(group + "."))
                    .map(group -> find(group, name.substring(group.length() + 1))))
            .flatMap(Optional::stream)
            .findFirst();
    if (plain.isPresent()) {
      return plain;
    }
    List<Key> found =
        groups().stream()
            .filter(group -> !isByUnit(group))
            .flatMap(group -> find(group, name).stream())
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** The same, or else that term of each quantile, arm or alternative. */
  public List<Key> findAll(String name) {
    return find(name)
        .map(List::of)
        .orElseGet(
            () ->
                groups().stream()
                    .filter(group -> group.matches("(coefficients|itt)_.*"))
                    .flatMap(group -> find(group, name).stream())
                    .toList());
  }

  /** What to try in place of a name that {@link #find(String)} does not know. */
  public String hint(String name) {
    List<String> same =
        keys().stream().filter(key -> key.term().equals(name)).map(Key::toString).limit(8).toList();
    return same.size() > 1
        ? " Write one of " + String.join(", ", same) + "."
        : Spelling.hint(
                name,
                keys().stream()
                    .filter(key -> !key.group().contains("."))
                    .map(key -> key.group().equals(mainGroup()) ? key.term() : key.toString())
                    .toList())
            .replace("\n ", "");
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
