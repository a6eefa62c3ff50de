package roy.stages.clean;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.data.Spelling;
import roy.data.Table;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/**
 * The columns that a policy sets. Its expressions may hold {@code $size}, for which it then gives a
 * size, a sweep of sizes, or both.
 *
 * @param sizes that of the policy itself, NaN if it has none, and then those of the sweep
 * @param description the change in words
 */
public record PolicyChange(ChangeColumns stage, List<Double> sizes, String description) {
  private static final String SIZE = "$size";
  private static final int MOST_SIZES = 100;

  public static Optional<PolicyChange> read(Options policy) {
    Options set = policy.table("set");
    if (policy.require("set") && set.keys().isEmpty()) {
      policy.error("set", "must give at least one column and its new value.");
    }
    List<Double> sweep = policy.numbers("sweep").stream().distinct().sorted().toList();
    if (sweep.size() > MOST_SIZES) {
      policy.error("sweep", "may have at most " + MOST_SIZES + " sizes.");
    }
    double size = policy.number("size", sweep.isEmpty() ? Double.NaN : sweep.get(sweep.size() - 1));
    boolean sized =
        set.keys().stream()
            .flatMap(column -> set.items(column).stream())
            .anyMatch(item -> item.value().toString().contains(SIZE));
    if (sized == Double.isNaN(size)) {
      policy.error(
          "set",
          sized
              ? "uses $size, so the policy needs a size or a sweep."
              : "must use $size, as the policy has a size or a sweep.");
      return Optional.empty();
    }
    List<Double> sizes = Stream.concat(Stream.of(size), sweep.stream()).toList();
    List<Map<String, Sql>> variants =
        sizes.stream().map(amount -> expressions(set, amount)).toList();
    if (set.keys().isEmpty() || variants.get(0).size() < set.keys().size()) {
      return Optional.empty();
    }
    String description =
        variants.get(0).entrySet().stream()
            .map(e -> e.getKey() + " to " + e.getValue().canonical())
            .collect(Collectors.joining(" and "));
    return Optional.of(new PolicyChange(new ChangeColumns(variants), sizes, description));
  }

  /** Reads a policy that may only set these columns, which move the choice and nothing else. */
  public static Optional<PolicyChange> readInstruments(Options policy, List<String> instruments) {
    Optional<PolicyChange> read = read(policy);
    Options set = policy.table("set");
    for (String column : set.keys()) {
      if (instruments.stream()
          .noneMatch(instrument -> Table.fold(instrument).equals(Table.fold(column)))) {
        set.error(
            column,
            "is not an instrument of the model. A policy may only change what moves the choice and leaves the outcomes alone."
                + Spelling.hint(column, instruments));
      }
    }
    set.abandon();
    return read;
  }

  /** Adds its stage, and gives the table of each size. */
  public Map<String, Input> plan(Planner planner) {
    Step changed =
        planner.add("data", Phase.CLEAN, stage, Map.of(Sample.DATA, planner.sample().data()));
    Map<String, Input> variants = new TreeMap<>();
    ChangeColumns.outputs(sizes.size()).forEach(table -> variants.put(table, changed.table(table)));
    return variants;
  }

  private static Map<String, Sql> expressions(Options set, double size) {
    String amount = size < 0 ? "(" + Numbers.exact(size) + ")" : Numbers.exact(size);
    Map<String, Sql> expressions = new TreeMap<>();
    for (String column : set.keys()) {
      Object value = set.items(column).size() == 1 ? set.items(column).get(0).value() : "";
      Optional<Sql> sql =
          value instanceof Number || value instanceof Boolean
              ? Optional.of(
                  Sql.expression(
                      value instanceof Double number ? Numbers.exact(number) : value.toString()))
              : set.parsed(column, text -> Sql.expression(text.replace(SIZE, amount)));
      if (sql.isPresent() && !sql.get().tables().required().isEmpty()) {
        set.error(
            column,
            "can only use the columns of the model's sample. Join other data in the sample's SQL.");
      }
      sql.ifPresent(expression -> expressions.put(column, expression));
    }
    return expressions;
  }
}
