package roy.stages.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/**
 * The regressors that some terms give on a sample, with each factor expanded into dummies. It
 * remembers the factors' levels, so it gives the same regressors on the data of a policy.
 */
public final class Design {
  private static final int MOST_REGRESSORS = 3000;

  /** An atom, or for a factor the dummy of one of its levels. */
  private record Part(Atom atom, List<String> levels, String level) {
    double[] values(Table table) {
      if (levels.isEmpty()) {
        return atom.values(table);
      }
      Column column = atom.categories(table);
      return Vectors.generate(table.rows(), row -> column.text(row).equals(level) ? 1 : 0);
    }
  }

  private final List<List<Part>> regressors;

  private Design(List<List<Part>> regressors) {
    this.regressors = regressors;
  }

  /**
   * Expands terms. As in R, a factor loses its first level when the rest of its term is in the
   * model already.
   *
   * @param earlier terms of the model that stand before these
   * @param constant whether the model has an intercept or fixed effects
   */
  public static Design of(List<Term> terms, List<Term> earlier, boolean constant, Table table) {
    Set<Set<String>> present = new HashSet<>();
    Stream.concat(earlier.stream(), terms.stream()).forEach(term -> present.add(term.identity()));
    boolean spansConstant =
        constant
            || earlier.stream()
                .anyMatch(t -> t.atoms().size() == 1 && t.atoms().get(0).isFactor(table));
    List<List<Part>> regressors = new ArrayList<>();
    for (Term term : terms) {
      List<List<Part>> products = List.of(List.of());
      for (Atom atom : term.atoms()) {
        List<Part> parts = List.of(new Part(atom, List.of(), ""));
        if (atom.isFactor(table)) {
          Set<String> rest = new HashSet<>(term.identity());
          rest.remove(atom.identity());
          List<String> levels = levels(atom, table);
          // A factor with one level keeps it, and is then dropped by name as collinear.
          boolean contrasts =
              (rest.isEmpty() ? spansConstant : present.contains(rest)) && levels.size() > 1;
          spansConstant |= rest.isEmpty() && atom.bases().isEmpty();
          for (String base : atom.bases()) {
            if (!levels.contains(base)) {
              throw new DataException(
                  "%s has the base level %s, which no row of the model has.%s",
                  atom.name(), base, Spelling.hint(base, levels));
            }
          }
          // A chosen base is left out of every term, as an event study needs.
          parts =
              levels.stream()
                  .filter(level -> !atom.bases().contains(level))
                  .skip(contrasts && atom.bases().isEmpty() ? 1 : 0)
                  .map(level -> new Part(atom, levels, level))
                  .toList();
        }
        if (regressors.size() + (long) products.size() * parts.size() > MOST_REGRESSORS) {
          throw new DataException(
              "%s gives more than %,d regressors. If it is meant to be a number, convert it; if it is a"
                  + " set of groups, absorb it as a fixed effect.",
              term.name(), MOST_REGRESSORS);
        }
        products = multiply(products, parts);
      }
      regressors.addAll(products);
    }
    Design design = new Design(regressors);
    Set<String> names = new HashSet<>();
    for (String name : design.names()) {
      if (!names.add(name)) {
        throw new DataException(
            "Two regressors would both be named \"%s\". Rename a column.", name);
      }
    }
    return design;
  }

  private static List<List<Part>> multiply(List<List<Part>> products, List<Part> parts) {
    return parts.stream()
        .flatMap(
            part ->
                products.stream()
                    .map(product -> Stream.concat(product.stream(), Stream.of(part)).toList()))
        .toList();
  }

  /** In ascending order, or in the alphabet's whatever the locale. */
  public static List<String> levels(Column column) {
    if (column.isText()) {
      List<String> levels =
          IntStream.range(0, column.size())
              .filter(row -> !column.isMissing(row))
              .mapToObj(column::text)
              .distinct()
              .sorted(String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.reverseOrder()))
              .toList();
      // A factor of numbers from R then has the base level that it has as numbers in a CSV.
      boolean numbers = levels.stream().allMatch(level -> level.matches("-?\\d+(\\.\\d+)?"));
      return numbers
          ? levels.stream().sorted(Comparator.comparingDouble(Double::parseDouble)).toList()
          : levels;
    }
    Column distinct =
        Column.of(
            column.name(),
            column.type(),
            Arrays.stream(column.numbers())
                .filter(v -> !Double.isNaN(v))
                .distinct()
                .sorted()
                .toArray());
    return IntStream.range(0, distinct.size()).mapToObj(distinct::text).toList();
  }

  private static List<String> levels(Atom atom, Table table) {
    return levels(atom.categories(table));
  }

  public int size() {
    return regressors.size();
  }

  public List<String> names() {
    return regressors.stream()
        .map(
            parts ->
                parts.isEmpty()
                    ? Term.INTERCEPT
                    : parts.stream()
                        .map(
                            part ->
                                part.levels().isEmpty()
                                    ? part.atom().name()
                                    : part.atom().nameOf(part.level()))
                        .collect(Collectors.joining(":")))
        .toList();
  }

  public Design select(int[] which) {
    return new Design(IntStream.of(which).mapToObj(regressors::get).toList());
  }

  /** The places of the regressors that use any of these columns. */
  public int[] using(Collection<String> columns) {
    return IntStream.range(0, size())
        .filter(
            j ->
                regressors.get(j).stream()
                    .anyMatch(part -> columns.stream().anyMatch(part.atom().expr()::uses)))
        .toArray();
  }

  public Columns evaluate(Table table) {
    List<double[]> columns = new ArrayList<>();
    Map<Part, double[]> known = new HashMap<>();
    for (List<Part> parts : regressors) {
      columns.add(
          parts.stream()
              .map(part -> known.computeIfAbsent(part, fresh -> fresh.values(table)))
              .reduce(Vectors::product)
              .orElseGet(() -> Vectors.constant(table.rows(), 1)));
      double norm = Vectors.norm(columns.get(columns.size() - 1));
      if (!(norm < 1e150)
          || (norm < 1e-150
              && Arrays.stream(columns.get(columns.size() - 1)).anyMatch(v -> v != 0))) {
        throw new DataException(
            "The values of %s are too large or too small to square. Change its units.",
            names().get(columns.size() - 1));
      }
    }
    return Columns.of(table.rows(), columns);
  }

  /**
   * The regressors times their coefficients. One that has none, as it was dropped, counts for
   * nothing.
   */
  public double[] index(Table table, ToDoubleFunction<String> coefficients) {
    return evaluate(table)
        .times(
            names().stream().mapToDouble(coefficients).map(b -> Double.isNaN(b) ? 0 : b).toArray());
  }

  /** Evaluates data that it was not made from, and refuses a level that it has not seen. */
  public Columns evaluateOther(Table table) {
    for (Part part :
        regressors.stream().flatMap(List::stream).filter(p -> !p.levels().isEmpty()).toList()) {
      for (String level : levels(part.atom(), table)) {
        if (!part.levels().contains(level)) {
          throw new DataException(
              "%s takes the level \"%s\", which is not in the estimation sample, so its effect is unknown.%s",
              part.atom().name(), level, Spelling.hint(level, part.levels()));
        }
      }
    }
    return evaluate(table);
  }

  /** Each regressor's derivative with respect to a column; empty if one of them jumps with it. */
  public Optional<Columns> slopes(Table table, String column) {
    double[] zeros = new double[table.rows()];
    List<double[]> slopes = new ArrayList<>();
    for (List<Part> parts : regressors) {
      double[] sum = zeros;
      for (int k = 0; k < parts.size(); k++) {
        if (parts.get(k).atom().expr().uses(column)) {
          if (!parts.get(k).levels().isEmpty()) {
            return Optional.empty();
          }
          double[] product = parts.get(k).atom().expr().slope(table, column);
          for (int other = 0; other < parts.size(); other++) {
            product =
                other == k ? product : Vectors.product(product, parts.get(other).values(table));
          }
          sum = Vectors.plus(sum, 1, product);
        }
      }
      if (!Double.isFinite(Vectors.sum(sum))) {
        return Optional.empty();
      }
      slopes.add(sum);
    }
    return Optional.of(Columns.of(table.rows(), slopes));
  }

  /** For each column with the powers 1, 2, ... among the regressors, their places in that order. */
  public Map<String, List<Integer>> polynomials() {
    Map<String, List<Integer>> places = new TreeMap<>();
    for (int j = 0; j < size(); j++) {
      List<Part> parts = regressors.get(j);
      if (parts.size() == 1 && parts.get(0).levels().isEmpty() && parts.get(0).atom().power() > 0) {
        Atom atom = parts.get(0).atom();
        List<Integer> found =
            places.computeIfAbsent(Table.fold(atom.columns().get(0)), c -> new ArrayList<>());
        if (atom.power() == found.size() + 1) {
          found.add(j);
        }
      }
    }
    places.values().removeIf(found -> found.size() < 2);
    return places;
  }

  /**
   * Without the regressors that are collinear with earlier ones in a table, which a warning names.
   */
  public Design independent(Table table, Consumer<String> warnings) {
    Basis basis = Basis.of(evaluate(table));
    if (basis.dropped().length > 0) {
      warnings.accept(
          "Dropped as collinear with other terms: "
              + String.join(", ", select(basis.dropped()).names())
              + ".");
    }
    return select(basis.kept());
  }
}
