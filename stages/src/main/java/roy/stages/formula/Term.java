package roy.stages.formula;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;

/** A product of atoms. Without any, it is the intercept. */
public record Term(List<Atom> atoms) implements Serializable {
  public static final String INTERCEPT = "(Intercept)";

  /**
   * The name of a row that a method adds beside some regressors. It is in parentheses if one of
   * them has it.
   */
  public static String apartFrom(Collection<String> regressors, String name) {
    return regressors.contains(name) ? "(" + name + ")" : name;
  }

  /**
   * The factors of a coefficient's name. Colons within parentheses, and double ones, do not part
   * them.
   */
  public static List<String> pieces(String name) {
    return List.of(name.split("(?<!:):(?!:)(?![^()]*\\))", -1));
  }

  /** Equal for two spellings of one coefficient, such as a:b and B:A. */
  public static List<String> spelling(String name) {
    return pieces(name.replaceAll("[\\s`]", "")).stream()
        .map(
            piece ->
                Table.fold(
                    piece
                        .replaceFirst("^I\\((.*)\\)$", "$1")
                        .replaceFirst("^factor\\((.*)\\)(?=.)", "$1::")))
        .sorted()
        .toList();
  }

  public String name() {
    return atoms.isEmpty()
        ? INTERCEPT
        : atoms.stream().map(Atom::name).collect(Collectors.joining(":"));
  }

  public List<String> columns() {
    return atoms.stream().flatMap(atom -> atom.columns().stream()).distinct().toList();
  }

  /** Equal for terms that multiply the same atoms in any order. */
  public Set<String> identity() {
    return atoms.stream().map(Atom::identity).collect(Collectors.toSet());
  }

  /** Its values, when none of its atoms is a factor. */
  public double[] values(Table table) {
    return atoms.stream()
        .map(atom -> atom.values(table))
        .reduce(Vectors::product)
        .orElseGet(() -> Vectors.constant(table.rows(), 1));
  }

  Term times(Term other) {
    Set<String> own = identity();
    return new Term(
        Stream.concat(
                atoms.stream(), other.atoms.stream().filter(atom -> !own.contains(atom.identity())))
            .toList());
  }

  /** The same, with NaN in the rows that lack one of its columns. */
  public double[] valuesOrMissing(Table table) {
    return atoms.stream()
        .map(atom -> atom.valuesOrMissing(table))
        .reduce(Vectors.constant(table.rows(), 1), Vectors::product);
  }
}
