package roy.stages.formula;

import java.util.List;
import java.util.stream.Stream;
import roy.data.DataException;

/** Parses the arithmetic within a function's parentheses, with R's precedence. */
final class ExprParser {
  private static final List<List<String>> LEVELS =
      List.of(
          List.of("|"),
          List.of("&"),
          List.of("<", "<=", ">", ">=", "==", "!="),
          List.of("+", "-"),
          List.of("*", "/"));
  private static final int COMPARISON = 2;
  private static final int MOST_OPERATORS = 500;

  private final FormulaTokens tokens;
  private int operators;

  ExprParser(FormulaTokens tokens) {
    this.tokens = tokens;
  }

  /** What follows an opening parenthesis, up to and with the closing one. */
  Expr enclosed() {
    Expr inner = tokens.nested(() -> binary(0));
    tokens.expect(")");
    return inner;
  }

  /** One of a call's arguments. */
  Expr argument() {
    return tokens.nested(() -> binary(0));
  }

  private Expr binary(int level) {
    if (level == LEVELS.size()) {
      return signed();
    }
    if (level == COMPARISON && tokens.accept("!")) {
      return not(tokens.nested(() -> binary(COMPARISON)));
    }
    Expr left = binary(level + 1);
    while (LEVELS.get(level).contains(tokens.peek(0))) {
      if (++operators > MOST_OPERATORS) {
        throw new DataException(
            "has more than the limit of %d operators in one term.", MOST_OPERATORS);
      }
      String operator = tokens.next();
      if (operator.matches("[=!]=")
          && tokens.peek(0).startsWith("\"")
          && left instanceof Expr.Variable column) {
        String quoted = tokens.next();
        Expr equal = new Expr.IsText(column.name(), quoted.substring(1, quoted.length() - 1));
        left = operator.equals("==") ? equal : not(equal);
      } else {
        left = new Expr.Binary(operator, left, binary(level + 1));
      }
    }
    return left;
  }

  private static Expr not(Expr expr) {
    return new Expr.Binary("==", expr, new Expr.Constant(0));
  }

  Expr signed() {
    if (tokens.accept("-")) {
      return new Expr.Binary("-", new Expr.Constant(0), tokens.nested(this::signed));
    }
    Expr base = primary();
    return tokens.accept("^") ? new Expr.Binary("^", base, tokens.nested(this::signed)) : base;
  }

  private Expr primary() {
    if (tokens.atNumber()) {
      return new Expr.Constant(Double.parseDouble(tokens.next()));
    }
    if (tokens.accept("(")) {
      return enclosed();
    }
    int start = tokens.position();
    String name = tokens.name();
    if (!tokens.accept("(")) {
      return new Expr.Variable(name);
    }
    if (Lag.FUNCTIONS.contains(name)) {
      // The model's sample gets a column of this name.
      Expr unused = argument();
      if (tokens.accept(",")) {
        if (!tokens.peek(0).matches("[1-9]\\d{0,3}")) {
          throw tokens.unexpected("a number of periods from 1 on");
        }
        tokens.next();
      }
      tokens.expect(")");
      return new Expr.Variable(tokens.since(start));
    }
    if (!Expr.Call.FUNCTIONS.contains(name)) {
      List<String> known =
          Stream.concat(Stream.of("factor", "i", "l", "f", "d"), Expr.Call.FUNCTIONS.stream())
              .toList();
      throw new DataException(
          "calls %s(), which cannot stand there. A term may use %s; compute anything else in the sample's SQL.",
          name, String.join(", ", known));
    }
    return new Expr.Call(name, enclosed());
  }
}
