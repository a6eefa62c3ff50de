package roy.stages.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;

/** Parses a formula, and expands its algebra of terms as R does. */
final class FormulaParser {
  private static final int MOST_TERMS = 2000;
  private static final Term ONE = new Term(List.of());

  private final FormulaTokens tokens;
  private boolean intercept = true;
  private final List<Formula.Slope> slopes = new ArrayList<>();

  FormulaParser(String text) {
    tokens = new FormulaTokens(text);
  }

  Formula formula(boolean mayAbsorbAll) {
    Atom outcome = atom();
    tokens.expect("~");
    List<Term> asWritten = sum();
    List<Term> regressors = ordered(asWritten);
    boolean wantsIntercept = intercept;
    List<List<String>> fixedEffects = List.of();
    List<Term> endogenous = List.of();
    List<Term> instruments = List.of();
    boolean more = tokens.accept("|");
    if (more && !tokens.partHasTilde()) {
      fixedEffects = fixedEffects();
      more = tokens.accept("|");
    }
    if (more) {
      endogenous = ordered(sum());
      tokens.expect("~");
      instruments = without(ordered(sum()), regressors);
      checkInstruments(regressors, endogenous, instruments);
    }
    tokens.expect("");
    if (Stream.of(regressors, endogenous, instruments)
        .anyMatch(
            terms -> without(terms, List.of(new Term(List.of(outcome)))).size() < terms.size())) {
      throw new DataException("has its outcome, %s, on the right-hand side too.", outcome.name());
    }
    if (wantsIntercept && fixedEffects.isEmpty()) {
      regressors = Stream.concat(Stream.of(ONE), regressors.stream()).toList();
    }
    if (regressors.isEmpty()
        && endogenous.isEmpty()
        && !(mayAbsorbAll && !fixedEffects.isEmpty())) {
      throw new DataException("has no regressor.");
    }
    return new Formula(
        tokens.canonical(),
        new Formula.Parts(
            outcome,
            regressors,
            fixedEffects,
            endogenous,
            instruments,
            asWritten,
            List.copyOf(slopes)));
  }

  Term term() {
    List<Term> terms = interaction();
    tokens.expect("");
    if (terms.size() != 1) {
      throw new DataException("must be a single term.");
    }
    return terms.get(0);
  }

  private static void checkInstruments(
      List<Term> regressors, List<Term> endogenous, List<Term> instruments) {
    for (Term term : endogenous) {
      if (without(without(List.of(term), regressors), instruments).isEmpty()) {
        throw new DataException(
            "has %s both as endogenous and as a control or instrument. Keep it only as endogenous.",
            term.name());
      }
    }
    if (endogenous.isEmpty() || instruments.isEmpty()) {
      throw new DataException(
          "needs an endogenous regressor, and an instrument that is not among the controls.");
    }
  }

  private List<List<String>> fixedEffects() {
    List<List<String>> sets = new ArrayList<>();
    if (tokens.accept("0")) {
      return sets;
    }
    do {
      List<String> combined = new ArrayList<>();
      do {
        combined.add(tokens.name());
      } while (tokens.accept("^"));
      sets.add(List.copyOf(combined));
      if (tokens.accept("[")) {
        do {
          slopes.add(new Formula.Slope(List.copyOf(combined), atom()));
        } while (tokens.accept(","));
        tokens.expect("]");
      }
    } while (tokens.accept("+"));
    return sets.stream().distinct().toList();
  }

  private List<Term> sum() {
    List<Term> terms = List.of();
    boolean adding = !tokens.accept("-");
    while (true) {
      if (tokens.peek(0).equals("0") || tokens.peek(0).equals("1")) {
        intercept = tokens.next().equals("1") == adding;
      } else {
        terms = adding ? union(terms, product()) : without(terms, product());
      }
      adding = tokens.accept("+");
      if (!adding && !tokens.accept("-")) {
        return terms;
      }
    }
  }

  private List<Term> product() {
    List<Term> terms = interaction();
    while (tokens.accept("*")) {
      List<Term> right = interaction();
      terms = union(union(terms, right), cross(terms, right));
    }
    return terms;
  }

  private List<Term> interaction() {
    List<Term> terms = group();
    while (tokens.accept(":")) {
      terms = cross(terms, group());
    }
    return terms;
  }

  /** An atom, or a sum in parentheses. A power of the latter crosses it with itself, as in R. */
  private List<Term> group() {
    if (!tokens.accept("(")) {
      return tokens.peek(0).matches("i|factor") && tokens.peek(1).equals("(")
          ? List.of(factor())
          : List.of(new Term(List.of(atom())));
    }
    List<Term> inner = tokens.nested(this::sum);
    tokens.expect(")");
    if (!tokens.accept("^")) {
      return inner;
    }
    if (!tokens.peek(0).matches("[1-9]") || inner.size() < 2) {
      throw new DataException(
          "has a power of a parenthesis, which crosses the terms within. For arithmetic, write I((...)^2).");
    }
    List<Term> terms = inner;
    for (int degree = Integer.parseInt(tokens.next()); degree > 1; degree--) {
      terms = union(terms, cross(terms, inner));
    }
    return terms;
  }

  /**
   * {@code factor(x)} or {@code i(x)}, with {@code ref} for the base levels. {@code i(x, z)} is its
   * product with z.
   */
  private Term factor() {
    String function = tokens.next();
    tokens.next();
    int start = tokens.position();
    Expr expr = new ExprParser(tokens).argument();
    String inner = tokens.since(start);
    List<Atom> others = new ArrayList<>();
    List<String> bases = new ArrayList<>();
    while (tokens.accept(",")) {
      if (tokens.peek(1).equals("=") || !tokens.atName()) {
        if (tokens.atName()) {
          tokens.expect("ref");
          tokens.expect("=");
        }
        boolean several = tokens.accept("c");
        if (several) {
          tokens.expect("(");
        }
        do {
          bases.add(level());
        } while (several && tokens.accept(","));
        if (several) {
          tokens.expect(")");
        }
      } else {
        others.add(atom());
      }
    }
    tokens.expect(")");
    String ref =
        bases.isEmpty()
            ? ""
            : bases.stream()
                .map(base -> base.matches("-?[\\d.]+") ? base : '"' + base + '"')
                .collect(
                    Collectors.joining(
                        ",", bases.size() > 1 ? ",ref=c(" : ",ref=", bases.size() > 1 ? ")" : ""));
    others.add(
        0,
        new Atom(
            function + "(" + inner + ref + ")",
            expr,
            true,
            function.equals("i") ? inner + "::" : "factor(" + inner + ")",
            bases));
    return new Term(List.copyOf(others));
  }

  private String level() {
    int sign = tokens.accept("-") ? -1 : 1;
    if (tokens.atNumber()) {
      return Numbers.exact(sign * Double.parseDouble(tokens.next()) + 0.0);
    }
    if (tokens.peek(0).matches("(?i)true|false")) {
      return Table.fold(tokens.next());
    }
    if (!tokens.peek(0).startsWith("\"")) {
      throw tokens.unexpected("a number or a text in quotes as the base level");
    }
    String quoted = tokens.next();
    return quoted.substring(1, quoted.length() - 1);
  }

  private Atom atom() {
    int start = tokens.position();
    if (!tokens.atName()) {
      throw tokens.unexpected("a column");
    }
    boolean factor = tokens.peek(0).matches("(as\\.)?factor") && tokens.peek(1).equals("(");
    if (factor) {
      tokens.next();
      tokens.next();
    }
    Expr expr = factor ? new ExprParser(tokens).enclosed() : new ExprParser(tokens).signed();
    return new Atom(tokens.since(start), expr, factor);
  }

  private static List<Term> cross(List<Term> left, List<Term> right) {
    limit((long) left.size() * right.size() / 10);
    return union(List.of(), left.stream().flatMap(a -> right.stream().map(a::times)).toList());
  }

  private static List<Term> union(List<Term> left, List<Term> right) {
    Map<Set<String>, Term> distinct = new LinkedHashMap<>();
    Stream.concat(left.stream(), right.stream())
        .forEach(term -> distinct.putIfAbsent(term.identity(), term));
    limit(distinct.size());
    return List.copyOf(distinct.values());
  }

  private static void limit(long terms) {
    if (terms > MOST_TERMS) {
      throw new DataException("expands to more than the limit of %,d terms.", MOST_TERMS);
    }
  }

  private static List<Term> without(List<Term> terms, List<Term> removed) {
    Set<Set<String>> gone = removed.stream().map(Term::identity).collect(Collectors.toSet());
    return terms.stream().filter(term -> !gone.contains(term.identity())).toList();
  }

  private static List<Term> ordered(List<Term> terms) {
    return terms.stream().sorted(Comparator.comparingInt(term -> term.atoms().size())).toList();
  }
}
