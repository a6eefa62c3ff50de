package roy.stages.formula;

import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;

/** Arithmetic on columns, with its derivative. */
sealed interface Expr extends Serializable {
  double[] values(Table table);

  /** The derivative with respect to a column. It is NaN where the expression jumps with it. */
  double[] slope(Table table, String column);

  Stream<String> columns();

  /** The same function of one row, in which a column stands at the given place. */
  ToDoubleFunction<double[]> compile(ToIntFunction<String> place);

  default boolean uses(String column) {
    return columns().anyMatch(name -> Table.fold(name).equals(Table.fold(column)));
  }

  /** A number. */
  record Constant(double value) implements Expr {
    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> place) {
      return row -> value;
    }

    @Override
    public double[] values(Table table) {
      return Vectors.constant(table.rows(), value);
    }

    @Override
    public double[] slope(Table table, String column) {
      return new double[table.rows()];
    }

    @Override
    public Stream<String> columns() {
      return Stream.empty();
    }
  }

  /** A column. */
  record Variable(String name) implements Expr {
    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> place) {
      int at = place.applyAsInt(name);
      return row -> row[at];
    }

    @Override
    public double[] values(Table table) {
      Column column = table.column(name);
      if (column.isText()) {
        throw new DataException(
            "Column \"%s\" is text%s, but numbers are needed here. Convert it in the sample's SQL.",
            name, column.size() == 0 ? "" : ", such as \"" + column.text(0) + "\"");
      }
      return column.numbers();
    }

    @Override
    public double[] slope(Table table, String column) {
      return Vectors.constant(table.rows(), uses(column) ? 1 : 0);
    }

    @Override
    public Stream<String> columns() {
      return Stream.of(name);
    }
  }

  /** Whether a column equals a text. */
  record IsText(String name, String text) implements Expr {
    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> place) {
      throw new DataException("compares %s, which is a number, with a text.", name);
    }

    @Override
    public double[] values(Table table) {
      Column column = table.column(name);
      double[] values =
          Vectors.generate(table.rows(), row -> column.text(row).equals(text) ? 1 : 0);
      if (Vectors.sum(values) == 0 && !column.isText()) {
        throw new DataException(
            "Column \"%s\" is not text, so it cannot equal \"%s\".", name, text);
      }
      return values;
    }

    @Override
    public double[] slope(Table table, String column) {
      return Vectors.constant(table.rows(), uses(column) ? Double.NaN : 0);
    }

    @Override
    public Stream<String> columns() {
      return Stream.of(name);
    }
  }

  /** A function of one argument. */
  record Call(String function, Expr argument) implements Expr {
    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> place) {
      ToDoubleFunction<double[]> inner = argument.compile(place);
      DoubleUnaryOperator outer = outer();
      return row -> outer.applyAsDouble(inner.applyAsDouble(row));
    }

    static final List<String> FUNCTIONS =
        List.of("I", "log", "log1p", "log10", "exp", "sqrt", "abs");

    @Override
    public double[] values(Table table) {
      return Vectors.map(argument.values(table), outer());
    }

    private DoubleUnaryOperator outer() {
      return switch (function) {
        case "log" -> StrictMath::log;
        case "log1p" -> StrictMath::log1p;
        case "log10" -> StrictMath::log10;
        case "exp" -> StrictMath::exp;
        case "sqrt" -> Math::sqrt;
        case "abs" -> Math::abs;
        default -> x -> x;
      };
    }

    @Override
    public double[] slope(Table table, String column) {
      if (!uses(column)) {
        return new double[table.rows()];
      }
      DoubleUnaryOperator outer =
          switch (function) {
            case "log" -> x -> 1 / x;
            case "log1p" -> x -> 1 / (1 + x);
            case "log10" -> x -> 1 / (x * StrictMath.log(10));
            case "exp" -> StrictMath::exp;
            case "sqrt" -> x -> 0.5 / Math.sqrt(x);
            case "abs" -> Math::signum;
            default -> x -> 1;
          };
      return Vectors.product(
          Vectors.map(argument.values(table), outer), argument.slope(table, column));
    }

    @Override
    public Stream<String> columns() {
      return argument.columns();
    }
  }

  /** An operator. Comparisons and logic give one or zero. */
  record Binary(String operator, Expr left, Expr right) implements Expr {
    @Override
    public ToDoubleFunction<double[]> compile(ToIntFunction<String> place) {
      ToDoubleFunction<double[]> a = left.compile(place);
      ToDoubleFunction<double[]> b = right.compile(place);
      DoubleBinaryOperator f = function();
      return row -> f.applyAsDouble(a.applyAsDouble(row), b.applyAsDouble(row));
    }

    @Override
    public double[] values(Table table) {
      double[] a = left.values(table);
      double[] b = right.values(table);
      DoubleBinaryOperator f = function();
      return Vectors.generate(a.length, i -> f.applyAsDouble(a[i], b[i]));
    }

    private DoubleBinaryOperator function() {
      return switch (operator) {
        case "+" -> (x, y) -> x + y;
        case "-" -> (x, y) -> x - y;
        case "*" -> (x, y) -> x * y;
        case "/" -> (x, y) -> x / y;
        case "^" -> (x, y) -> y == 2 ? x * x : StrictMath.pow(x, y);
        default -> (x, y) -> Double.isNaN(x) || Double.isNaN(y) ? Double.NaN : holds(x, y) ? 1 : 0;
      };
    }

    private boolean holds(double x, double y) {
      return switch (operator) {
        case "<" -> x < y;
        case "<=" -> x <= y;
        case ">" -> x > y;
        case ">=" -> x >= y;
        case "==" -> x == y;
        case "!=" -> x != y;
        case "&" -> x != 0 && y != 0;
        default -> x != 0 || y != 0;
      };
    }

    @Override
    public double[] slope(Table table, String column) {
      if (!uses(column)) {
        return new double[table.rows()];
      }
      double[] a = left.values(table);
      double[] b = right.values(table);
      double[] da = left.slope(table, column);
      double[] db = right.slope(table, column);
      return Vectors.generate(
          a.length,
          switch (operator) {
            case "+" -> i -> da[i] + db[i];
            case "-" -> i -> da[i] - db[i];
            case "*" -> i -> da[i] * b[i] + a[i] * db[i];
            case "/" -> i -> (da[i] - a[i] * db[i] / b[i]) / b[i];
            case "^" ->
                i ->
                    b[i] * StrictMath.pow(a[i], b[i] - 1) * da[i]
                        + (db[i] == 0
                            ? 0
                            : StrictMath.pow(a[i], b[i]) * StrictMath.log(a[i]) * db[i]);
            default -> i -> Double.NaN;
          });
    }

    @Override
    public Stream<String> columns() {
      return Stream.concat(left.columns(), right.columns());
    }
  }
}
