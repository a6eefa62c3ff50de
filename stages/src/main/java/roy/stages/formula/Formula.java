package roy.stages.formula;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import roy.data.Canonical;
import roy.data.DataException;
import roy.data.Table;

/**
 * {@code y ~ x | fixed effects | endogenous ~ instruments}, with either later part optional.
 *
 * <p>Terms are in R's order: the intercept if there is one, main effects, and then interactions.
 */
public final class Formula implements Canonical, Serializable {
  private static final long serialVersionUID = 1;

  /** The parts of a formula; each set of fixed effects is the list of columns that it combines. */
  record Parts(
      Atom outcome,
      List<Term> regressors,
      List<List<String>> fixedEffects,
      List<Term> endogenous,
      List<Term> instruments,
      List<Term> asWritten,
      List<Slope> slopes)
      implements Serializable {}

  /** {@code id[x]}: a slope on x for each group of a set of fixed effects. */
  public record Slope(List<String> set, Atom variable) implements Serializable {
    public String name() {
      return String.join("^", set) + "[" + variable.name() + "]";
    }
  }

  private final String text;
  private final Parts parts;

  Formula(String text, Parts parts) {
    this.text = text;
    this.parts = parts;
  }

  /** Refuses a malformed formula with a message that reads on from the option's name. */
  public static Formula parse(String text) {
    return parseWithSlopes(text).withoutSlopes();
  }

  /** The same, for a method that estimates {@code id[x]}. */
  public static Formula parseWithSlopes(String text) {
    return new FormulaParser(text).formula(false);
  }

  private Formula withoutSlopes() {
    if (!slopes().isEmpty()) {
      throw new DataException(
          "has %s, but only regression and poisson take a slope for each group.",
          slopes().get(0).name());
    }
    return this;
  }

  public List<Slope> slopes() {
    return parts.slopes();
  }

  /** The same, where fixed effects alone will do, as in {@code y ~ 1 | school}. */
  public static Formula parseAbsorbing(String text) {
    return new FormulaParser(text).formula(true).withoutSlopes();
  }

  /** A single term, such as {@code a:b^2} or {@code (Intercept)}. */
  public static Term parseTerm(String text) {
    return text.equals(Term.INTERCEPT) ? new Term(List.of()) : new FormulaParser(text).term();
  }

  public Atom outcome() {
    return parts.outcome();
  }

  /** The exogenous terms. With fixed effects, the intercept is not among them. */
  public List<Term> regressors() {
    return parts.regressors();
  }

  /** The exogenous term that is written first, whatever its degree. */
  public Optional<Term> firstTerm() {
    return parts.asWritten().stream().findFirst();
  }

  /** The exogenous terms without that one. */
  public List<Term> laterTerms() {
    return regressors().stream().filter(term -> !firstTerm().equals(Optional.of(term))).toList();
  }

  public List<List<String>> fixedEffects() {
    return parts.fixedEffects();
  }

  public List<Term> endogenous() {
    return parts.endogenous();
  }

  /** The excluded instruments. */
  public List<Term> instruments() {
    return parts.instruments();
  }

  public boolean hasIntercept() {
    return !regressors().isEmpty() && regressors().get(0).atoms().isEmpty();
  }

  /** The columns that the exogenous terms use. */
  public List<String> regressorColumns() {
    return regressors().stream().flatMap(term -> term.columns().stream()).distinct().toList();
  }

  /** Every column that it names, in the order written. */
  public List<String> columns() {
    Stream<String> inTerms =
        Stream.of(endogenous(), regressors(), instruments())
            .flatMap(List::stream)
            .flatMap(term -> term.columns().stream());
    return Stream.of(
            outcome().columns().stream(),
            inTerms,
            fixedEffects().stream().flatMap(List::stream),
            slopes().stream().flatMap(slope -> slope.variable().columns().stream()))
        .flatMap(s -> s)
        .distinct()
        .toList();
  }

  @Override
  public String canonical() {
    return text;
  }

  /**
   * Why it is not an intercept and regressors alone, in words that read on from an option's name.
   */
  public Optional<String> whyNotPlain() {
    if (!fixedEffects().isEmpty() || !endogenous().isEmpty()) {
      return Optional.of("cannot have a part after \"|\". Write fixed effects as factor(...).");
    }
    return hasIntercept() ? Optional.empty() : Optional.of("needs its intercept.");
  }

  /** A right-hand side alone, such as {@code x + z}, with its intercept. */
  public static Formula parseTerms(String text) {
    Formula formula = parse("`-` ~ " + text.strip().replaceFirst("^~", ""));
    formula
        .whyNotPlain()
        .ifPresent(
            why -> {
              throw new DataException("%s", why);
            });
    return formula;
  }

  /** The names of the exogenous terms, each of which {@link #parseTerm} reads back. */
  public List<String> termNames() {
    return regressors().stream().map(Term::name).toList();
  }

  /** Whether every column of its regressors is among those of another's. */
  public boolean excludesNothingFrom(Formula other) {
    return other.regressorColumns().stream()
        .map(Table::fold)
        .toList()
        .containsAll(regressorColumns().stream().map(Table::fold).toList());
  }

  /**
   * What to write for a name that is one of Stata's operators, such as i.x. It is empty for any
   * other.
   */
  public static Optional<String> stataHint(String name) {
    Matcher form = Pattern.compile("(?i)(i|c|ib(\\d+)|([lfd])(\\d*))\\.(.+)").matcher(name);
    if (!form.matches()) {
      return Optional.empty();
    }
    String x = form.group(5);
    String ours =
        form.group(3) != null
            ? Table.fold(form.group(3))
                + "("
                + x
                + (form.group(4).isEmpty() ? "" : ", " + form.group(4))
                + ")"
            : form.group(2) != null
                ? "i(" + x + ", ref = " + form.group(2) + ")"
                : form.group(1).equalsIgnoreCase("c") ? x : "i(" + x + ") or factor(" + x + ")";
    return Optional.of("\n  For Stata's " + name + ", write " + ours + ".");
  }
}
