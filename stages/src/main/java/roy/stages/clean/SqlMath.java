package roy.stages.clean;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.util.FastMath;
import org.duckdb.DuckDBConnection;
import org.duckdb.DuckDBFunctions;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.duckdb.DuckDb;

/**
 * Replaces DuckDB's transcendental functions, which come from the host's maths library and differ
 * in the last bit from one processor to the next, with ones that are the same everywhere.
 */
final class SqlMath {
  /** Aggregates that call the host's library from within, and cannot be replaced. */
  static final Set<String> LEFT_TO_HOST =
      Set.of("entropy", "skewness", "geomean", "geometric_mean");

  private SqlMath() {}

  /** Installs the functions that these tokens may call. */
  static void install(DuckDBConnection connection, List<SqlToken> tokens) throws SQLException {
    Set<String> used = tokens.stream().map(SqlToken::name).collect(Collectors.toSet());
    for (Map.Entry<String, DoubleUnaryOperator> function : unary().entrySet()) {
      String name = function.getKey();
      if (used.contains(name)) {
        register(connection, name, function.getValue());
        DuckDb.execute(connection, "create macro " + name + "(x) as roy_" + name + "(x::double)");
      }
    }
    if (used.contains("log")) {
      register(connection, "log", x -> StrictMath.log10(positive(x)));
      register(
          connection,
          "log_base",
          (base, x) -> StrictMath.log10(positive(x)) / StrictMath.log10(positive(base)));
      DuckDb.execute(
          connection,
          "create macro log(x) as roy_log(x::double), (base, x) as roy_log_base(base::double, x::double)");
    }
    register(connection, "pow", (DoubleBinaryOperator) StrictMath::pow);
    register(connection, "atan2", (DoubleBinaryOperator) StrictMath::atan2);
    for (String name : List.of("pow", "power", "\"^\"", "\"**\"", "atan2")) {
      DuckDb.execute(
          connection,
          "create macro "
              + name
              + "(x, y) as roy_"
              + (name.equals("atan2") ? name : "pow")
              + "(x::double, y::double)");
    }
  }

  private static Map<String, DoubleUnaryOperator> unary() {
    Map<String, DoubleUnaryOperator> functions = new TreeMap<>();
    functions.put("ln", x -> StrictMath.log(positive(x)));
    functions.put("log10", x -> StrictMath.log10(positive(x)));
    functions.put("log2", x -> log2(positive(x)));
    functions.put("exp", StrictMath::exp);
    functions.put("cbrt", StrictMath::cbrt);
    functions.put("sin", StrictMath::sin);
    functions.put("cos", StrictMath::cos);
    functions.put("tan", StrictMath::tan);
    functions.put("cot", x -> 1 / StrictMath.tan(x));
    functions.put("asin", StrictMath::asin);
    functions.put("acos", StrictMath::acos);
    functions.put("atan", StrictMath::atan);
    functions.put("sinh", StrictMath::sinh);
    functions.put("cosh", StrictMath::cosh);
    functions.put("tanh", StrictMath::tanh);
    functions.put("asinh", FastMath::asinh);
    functions.put("acosh", FastMath::acosh);
    functions.put("atanh", FastMath::atanh);
    functions.put("gamma", Gamma::gamma);
    functions.put("lgamma", Gamma::logGamma);
    return functions;
  }

  /** Exact at powers of two. */
  private static double log2(double x) {
    int exponent = Math.getExponent(x);
    return exponent + StrictMath.log(Math.scalb(x, -exponent)) / StrictMath.log(2);
  }

  private static double positive(double x) {
    if (x <= 0) {
      throw new DataException(
          "cannot take the logarithm of %s. Guard it with CASE WHEN.", Numbers.exact(x));
    }
    return x;
  }

  private static void register(
      DuckDBConnection connection, String name, DoubleUnaryOperator function) throws SQLException {
    try (var builder = DuckDBFunctions.scalarFunction()) {
      builder
          .withName("roy_" + name)
          .withParameter(double.class)
          .withReturnType(double.class)
          .withDoubleFunction(function)
          .register(connection);
    }
  }

  private static void register(
      DuckDBConnection connection, String name, DoubleBinaryOperator function) throws SQLException {
    try (var builder = DuckDBFunctions.scalarFunction()) {
      builder
          .withName("roy_" + name)
          .withParameters(double.class, double.class)
          .withReturnType(double.class)
          .withDoubleFunction(function)
          .register(connection);
    }
  }
}
