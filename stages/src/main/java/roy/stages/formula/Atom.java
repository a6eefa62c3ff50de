package roy.stages.formula;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;

/** What a term multiplies: a column, a power or function of columns, or {@code factor(...)}. */
public final class Atom implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String STAND_IN = "(stand-in) ";

  private final String name;
  private final Expr expr;
  private final boolean declaredFactor;
  private final String prefix;
  private final String[] bases;

  Atom(String name, Expr expr, boolean declaredFactor) {
    this(name, expr, declaredFactor, name, List.of());
  }

  /**
   * A factor's dummies are named by the prefix and the level. {@code bases} are the levels that get
   * none.
   */
  Atom(String name, Expr expr, boolean declaredFactor, String prefix, List<String> bases) {
    this.prefix = prefix;
    this.bases = bases.toArray(String[]::new);
    this.name = name;
    this.expr = expr;
    this.declaredFactor = declaredFactor;
  }

  /** As written, without spaces. */
  public String name() {
    return name;
  }

  /** The name of one level's dummy. */
  public String nameOf(String level) {
    return prefix + level;
  }

  /** The levels that the formula chooses as its base; none if it leaves that open. */
  public List<String> bases() {
    return List.of(bases);
  }

  public List<String> columns() {
    return expr.columns().distinct().toList();
  }

  Expr expr() {
    return expr;
  }

  /** Equal for two spellings of one thing, such as x^2 and I(X^2). */
  public String identity() {
    String folded = Table.fold(name);
    return declaredFactor && !name.startsWith("as.")
        ? "factor(" + (name.contains("\"") ? argument() : Table.fold(argument())) + ")"
        : name.contains("\"")
            ? name
            : folded.startsWith("i(") && folded.endsWith(")") && expr instanceof Expr.Call
                ? folded.substring(2, folded.length() - 1)
                : folded;
  }

  /**
   * A column that makes it take other values in any table that holds it. So a sample can have an
   * outcome such as log(pay / hours) drawn from a model, while its own columns, and the rows that
   * they leave out, stay as they are.
   */
  public Column standIn(Column values) {
    return values.renamed(STAND_IN + identity());
  }

  public Column standIn(double[] values) {
    return standIn(Column.ofNumbers(name, values));
  }

  public static boolean isStandIn(Column column) {
    return column.name().startsWith(STAND_IN);
  }

  private Optional<Column> standInOf(Table table) {
    String standIn = STAND_IN + identity();
    return table.has(standIn) ? Optional.of(table.column(standIn)) : Optional.empty();
  }

  /** Its values, which must all be finite. */
  public double[] values(Table table) {
    double[] values = standInOf(table).map(Column::numbers).orElseGet(() -> expr.values(table));
    int[] bad =
        Double.isFinite(Vectors.sum(values))
            ? new int[0]
            : Vectors.where(values, value -> !Double.isFinite(value));
    if (bad.length > 0) {
      String example =
          columns().stream()
              .map(c -> c + " = " + table.text(c, bad[0]))
              .collect(Collectors.joining(" and "));
      throw new DataException(
          "%s is infinite or undefined in %s, such as where %s. Leave them out with keep, or recode them.",
          name, Numbers.count(bad.length, "row"), example);
    }
    return values;
  }

  /** Its values, with NaN in the rows that lack one of its columns. */
  public double[] valuesOrMissing(Table table) {
    if (standInOf(table).isPresent()) {
      return standInOf(table).get().numbers();
    }
    List<Column> used = columns().stream().map(table::column).toList();
    int[] present =
        IntStream.range(0, table.rows())
            .filter(row -> used.stream().noneMatch(c -> c.isMissing(row)))
            .toArray();
    double[] found = values(table.select(Table.distinctNames(columns())).take(present));
    double[] all = Vectors.constant(table.rows(), Double.NaN);
    for (int i = 0; i < present.length; i++) {
      all[present[i]] = found[i];
    }
    return all;
  }

  public boolean isFactor(Table table) {
    return declaredFactor
        || (expr instanceof Expr.Variable variable && table.column(variable.name()).isText());
  }

  /** The column whose distinct values are a factor's levels. */
  public Column categories(Table table) {
    if (standInOf(table).isPresent()) {
      return standInOf(table).get().renamed(name);
    }
    return expr instanceof Expr.Variable variable
        ? table.column(variable.name())
        : Column.ofNumbers(name, values(table).clone());
  }

  /** The power to which it raises a single column, or 0 if it is anything else. */
  int power() {
    Expr inner =
        expr instanceof Expr.Call call && call.function().equals("I") ? call.argument() : expr;
    if (inner instanceof Expr.Binary binary
        && binary.operator().equals("^")
        && binary.left() instanceof Expr.Variable
        && binary.right() instanceof Expr.Constant exponent
        && exponent.value() == Math.rint(exponent.value())) {
      return declaredFactor ? 0 : (int) Math.max(0, exponent.value());
    }
    return inner instanceof Expr.Variable && !declaredFactor ? 1 : 0;
  }

  /** Whether it is a column as it stands. */
  public boolean isColumn() {
    return expr instanceof Expr.Variable && !declaredFactor;
  }

  /** The same function of one row of numbers. An error's message reads on from an option's name. */
  public ToDoubleFunction<double[]> compile(ToIntFunction<String> place) {
    if (declaredFactor) {
      throw new DataException(
          "cannot have %s. Write a dummy for each value, as in I(%s == 1).",
          name, columns().get(0));
    }
    return expr.compile(place);
  }

  /** What a declared factor is made of. */
  private String argument() {
    return prefix.endsWith("::")
        ? prefix.substring(0, prefix.length() - 2)
        : prefix.substring("factor(".length(), prefix.length() - 1);
  }
}
