package roy.stages.disclosure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Atom;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;

/**
 * The parts of a model's sample that too few people are in, and the estimates that would describe
 * them.
 */
public final class SmallCells {
  /** A column of numbers with no more values than this may be a set of categories. */
  private static final int MOST_CATEGORIES = 30;

  private static final Pattern COUNT =
      Pattern.compile(
          "n|n_\\w+|people|rows|observations|treated|outside_support|singletons|filled|comparisons");
  private static final Pattern EXTREME = Pattern.compile("(\\w+_)?(min|max)(imum)?");

  private final int least;
  private final Set<String> names = new HashSet<>();
  private final Set<String> texts = new HashSet<>();
  private final List<Column> numbers = new ArrayList<>();
  private final Set<List<String>> hidden = new HashSet<>();
  private Estimates counts = new Estimates();
  private int smallest = Integer.MAX_VALUE;
  private boolean whole;

  /** {@code least} is the fewest people that a number may rest on. */
  public SmallCells(int least) {
    this.least = least;
  }

  /** The fewest people in any cell that is shown. */
  public int smallest() {
    return smallest;
  }

  /**
   * Looks at one of the model's samples.
   *
   * @param columns those that the model names, apart from its identifiers and weights
   */
  public void examine(People people, List<String> columns, List<Formula> formulas) {
    Table table = people.table();
    int[] all = IntStream.range(0, table.rows()).toArray();
    whole |= !admits(people.in(all));
    Set<String> inFormulas = new HashSet<>();
    for (Formula formula :
        formulas.stream()
            .filter(
                own -> own.columns().stream().allMatch(name -> name.equals("-") || table.has(name)))
            .toList()) {
      List<Column> used = formula.columns().stream().filter(table::has).map(table::column).toList();
      int[] rows =
          IntStream.of(all)
              .filter(row -> used.stream().noneMatch(column -> column.isMissing(row)))
              .toArray();
      whole |= !admits(people.in(rows));
      Table complete = table.take(rows);
      People own = new People(complete, people.id());
      if (formula.outcome().columns().stream().allMatch(table::has)) {
        whole |= !isLarge(new Term(List.of(formula.outcome())), own);
      }
      examine(formula, own);
      used.forEach(column -> inFormulas.add(Table.fold(column.name())));
    }
    for (Column column : columns.stream().filter(table::has).map(table::column).toList()) {
      if (!column.isText()) {
        numbers.add(column);
      }
      if (!inFormulas.contains(Table.fold(column.name()))) {
        examine(column, people);
      }
    }
  }

  private void examine(Formula formula, People people) {
    Table table = people.table();
    Term outcome =
        new Term(
            formula.outcome().columns().stream().allMatch(table::has)
                    && hasTwoValues(formula.outcome(), table)
                ? List.of(formula.outcome())
                : List.of());
    List<Term> discrete = new ArrayList<>();
    for (Term term :
        Stream.of(formula.regressors(), formula.endogenous(), formula.instruments())
            .flatMap(List::stream)
            .toList()) {
      // A share of a cell tells how many in it have the outcome.
      if (!isLarge(term, people) || !isLarge(product(term, outcome), people)) {
        hide(term, table);
      } else if (!term.atoms().isEmpty()
          && !formula.endogenous().contains(term)
          && term.atoms().stream()
              .allMatch(atom -> atom.isFactor(table) || hasTwoValues(atom, table))) {
        discrete.add(term);
      }
    }
    if (!whole && JointCells.maySingleOut(discrete, people, least)) {
      discrete.forEach(term -> hide(term, table));
    }
    if (!formula.endogenous().stream()
        .allMatch(
            taken ->
                formula.instruments().stream()
                    .allMatch(offer -> isLarge(product(taken, offer), people)))) {
      names.add("compliance");
    }
  }

  private static Term product(Term a, Term b) {
    return new Term(Stream.concat(a.atoms().stream(), b.atoms().stream()).toList());
  }

  private static boolean hasTwoValues(Atom atom, Table table) {
    try {
      Column values = atom.categories(table);
      return IntStream.range(0, values.size()).mapToObj(values::text).distinct().limit(3).count()
          <= 2;
    } catch (DataException undefined) {
      return false;
    }
  }

  private boolean admits(int people) {
    smallest = people >= least ? Math.min(smallest, people) : smallest;
    return people >= least;
  }

  /** Whether every cell that a term tells apart has enough people. */
  private boolean isLarge(Term term, People people) {
    Table table = people.table();
    int[] rows = IntStream.range(0, table.rows()).toArray();
    List<IntFunction<String>> splits = new ArrayList<>();
    try {
      for (Atom atom : term.atoms()) {
        if (atom.isFactor(table)) {
          splits.add(atom.categories(table)::text);
        } else {
          double[] values = atom.values(table);
          double mode = People.mode(values);
          // A dummy has two cells. So has an amount that most people have the same.
          if (2 * Arrays.stream(values).filter(value -> value == mode).count() >= values.length) {
            splits.add(row -> values[row] == mode ? "" : "other");
          }
        }
      }
    } catch (DataException undefined) {
      return false;
    }
    return admits(
        people
            .by(rows, row -> splits.stream().map(split -> split.apply(row)).toList())
            .values()
            .stream()
            .min(Integer::compare)
            .orElse(0));
  }

  /**
   * Any level of the term's variables, or the intercept, would give the small cell back with the
   * overall mean.
   */
  private void hide(Term term, Table table) {
    names.add(Term.INTERCEPT);
    for (Atom atom : term.atoms()) {
      names.add(atom.name());
      if (atom.isFactor(table)) {
        Design.levels(atom.categories(table)).forEach(level -> names.add(atom.nameOf(level)));
      }
    }
  }

  /**
   * A column that an option names. Estimates may be by its values, under any name that holds the
   * value.
   */
  private void examine(Column column, People people) {
    int[] present =
        IntStream.range(0, column.size()).filter(row -> !column.isMissing(row)).toArray();
    if (!admits(people.in(present))) {
      whole = true;
    } else if (column.isText()
        || IntStream.of(present)
                .mapToDouble(column::number)
                .distinct()
                .limit(MOST_CATEGORIES + 1L)
                .count()
            <= MOST_CATEGORIES) {
      Map<String, Integer> cells = people.by(present, column::text);
      Set<String> small = People.tooSmall(cells, least);
      // Where one value is all but universal, the few others are what an effect compares.
      whole |=
          !small.isEmpty()
              && people.in(present) - Collections.max(cells.values()) < least
              && cells.size() > 1;
      cells.forEach(
          (level, count) -> {
            if (small.contains(level)) {
              (column.isText() && level.length() > 2 ? texts : names).add(level);
            } else if (small.isEmpty()) {
              admits(count);
            }
          });
    }
  }

  /** Takes the counts that the model's own estimates give, or that its method can make. */
  public void examine(Estimates estimates, People people, Aggregates aggregates) {
    estimates.terms("fit").stream()
        .filter(term -> term.matches("n|n_\\w+|people"))
        .forEach(term -> whole |= !admits((int) estimates.value("fit", term)));
    counts = aggregates.counter().count(people.table(), people, estimates);
    for (String group : counts.groups()) {
      Map<String, Integer> cells = new LinkedHashMap<>();
      counts.terms(group).forEach(term -> cells.put(term, (int) counts.value(group, term)));
      Set<String> small =
          aggregates.hasCellsOfOneTotal() ? People.tooSmall(cells, least) : Set.of();
      cells.forEach(
          (term, count) -> {
            if (small.contains(term) || !admits(count)) {
              hidden.add(List.of(group, term));
            }
          });
    }
  }

  /** The estimates that may be shown. */
  public Estimates filter(Estimates estimates, Aggregates aggregates) {
    Estimates shown = new Estimates();
    Set<Double> rare = rareValues(estimates);
    estimates.forEach(
        (group, term, estimate) -> {
          boolean known = aggregates.isKnown(group, term) || counts.get(group, term).exists();
          boolean few =
              (COUNT.matcher(term).matches() || group.matches("rows|observations"))
                  && isFew(estimate);
          boolean single =
              !aggregates.isVouched(group)
                  && (EXTREME.matcher(term).matches()
                      || rare.contains(estimate.value())
                      || rare.contains(numberOf(term)));
          // With the outcome's variance, the fit gives a withheld coefficient back.
          boolean telling =
              group.equals("fit")
                  && names.contains(Term.INTERCEPT)
                  && !COUNT.matcher(term).matches();
          if (known
              && !telling
              && !whole
              && !few
              && !single
              && !Estimates.isByUnit(group)
              && !hidden.contains(List.of(group, term))
              && !isFew(estimates.get(group, "n"))
              && !mentionsSmallCell(group + " " + term)) {
            // The ends of a support are two people's propensities.
            shown.put(
                group,
                term,
                term.matches("support_(low|high)")
                    ? Estimate.of(Math.rint(100 * estimate.value()) / 100)
                    : estimate);
          }
        });
    return shown;
  }

  private boolean isFew(Estimate count) {
    return Double.isNaN(count.error())
        && count.value() > 0
        && count.value() < least
        && count.value() == Math.rint(count.value());
  }

  /** Whether a name or a sentence holds a small level, or a variable that has one. */
  public boolean mentionsSmallCell(String text) {
    return whole
        || texts.stream().anyMatch(text::contains)
        || names.stream().anyMatch(name -> hasWord(text, name));
  }

  private static boolean hasWord(String text, String word) {
    for (int at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      if (isBoundary(text, at - 1, -1) && isBoundary(text, at + word.length(), 1)) {
        return true;
      }
    }
    return false;
  }

  /** A point within a number is none. */
  private static boolean isBoundary(String text, int at, int outwards) {
    if (at < 0 || at >= text.length()) {
      return true;
    }
    int beyond = at + outwards;
    return !Character.isLetterOrDigit(text.charAt(at))
        && !(text.charAt(at) == '.'
            && beyond >= 0
            && beyond < text.length()
            && Character.isDigit(text.charAt(beyond))
            && Character.isDigit(text.charAt(at - outwards)));
  }

  private static double numberOf(String term) {
    return term.matches("-?\\d+(\\.\\d+)?(e-?\\d+)?") ? Double.parseDouble(term) : Double.NaN;
  }

  /**
   * A quantile or an end of a range is one person's value. Small whole numbers are counts and
   * codes.
   */
  private Set<Double> rareValues(Estimates estimates) {
    Set<Double> candidates = new HashSet<>();
    estimates.forEach(
        (group, term, estimate) ->
            DoubleStream.of(COUNT.matcher(term).matches() ? 0 : estimate.value(), numberOf(term))
                .filter(
                    value ->
                        Double.isFinite(value)
                            && (value != Math.rint(value) || Math.abs(value) > 3000))
                .forEach(candidates::add));
    Set<Double> rare = new HashSet<>();
    for (Column column : numbers) {
      Map<Double, Integer> holders = new HashMap<>();
      Arrays.stream(column.numbers())
          .filter(candidates::contains)
          .forEach(value -> holders.merge(value, 1, Integer::sum));
      holders.entrySet().stream()
          .filter(value -> value.getValue() < least)
          .forEach(value -> rare.add(value.getKey()));
    }
    return rare;
  }
}
