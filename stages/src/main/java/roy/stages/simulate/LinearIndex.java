package roy.stages.simulate;

import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import roy.data.DataException;
import roy.data.Spelling;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;
import roy.stages.options.Options;

/** A sum of terms with known coefficients. The terms are written as in a formula. */
public record LinearIndex(Map<String, Double> coefficients) implements Serializable {
  public LinearIndex {
    coefficients = new TreeMap<>(coefficients);
  }

  /** Reads a table of terms and coefficients, whose columns must be among the covariates. */
  public static LinearIndex read(Options source, String key, Covariates covariates) {
    return read(source, key, covariates.names());
  }

  public static LinearIndex read(Options source, String key, List<String> columns) {
    source.require(key);
    Options table = source.table(key);
    Map<String, Double> coefficients = new TreeMap<>();
    for (String text : table.keys()) {
      double coefficient = table.number(text, 0);
      try {
        Term term = Formula.parseTerm(text);
        List<String> unknown =
            term.columns().stream().filter(column -> !columns.contains(column)).toList();
        if (unknown.isEmpty()) {
          coefficients.merge(term.name(), coefficient, Double::sum);
        } else {
          table.error(
              text,
              "uses \""
                  + unknown.get(0)
                  + "\", which is not among the covariates."
                  + Spelling.hint(unknown.get(0), columns));
        }
      } catch (DataException e) {
        table.error(text, String.valueOf(e.getMessage()));
      }
    }
    return new LinearIndex(coefficients);
  }

  public static LinearIndex from(Estimates estimates, String group) {
    return new LinearIndex(
        estimates.terms(group).stream()
            .collect(Collectors.toMap(term -> term, term -> estimates.value(group, term))));
  }

  public List<String> columns() {
    return coefficients.keySet().stream()
        .flatMap(term -> Formula.parseTerm(term).columns().stream())
        .distinct()
        .toList();
  }

  public double[] values(Table table) {
    double[] sum = new double[table.rows()];
    coefficients.forEach(
        (term, coefficient) ->
            Vectors.addTo(sum, coefficient, Formula.parseTerm(term).values(table)));
    return sum;
  }

  /** With this much more in the intercept. */
  public LinearIndex shifted(double amount) {
    Map<String, Double> shifted = new TreeMap<>(coefficients);
    shifted.merge(Term.INTERCEPT, amount, Double::sum);
    return new LinearIndex(shifted);
  }

  /**
   * The true coefficients of a model's terms, with zero for those that the index lacks. There are
   * none if the model lacks a term of the index, as it then estimates something else.
   */
  public Map<String, Double> truthFor(List<Term> terms) {
    Map<Set<String>, Double> own = new HashMap<>();
    coefficients.forEach(
        (term, coefficient) ->
            own.merge(Formula.parseTerm(term).identity(), coefficient, Double::sum));
    Map<String, Double> truth = new LinkedHashMap<>();
    for (Term term : terms) {
      truth.put(term.name(), Objects.requireNonNullElse(own.remove(term.identity()), 0.0));
    }
    return own.values().stream().allMatch(coefficient -> coefficient == 0) ? truth : Map.of();
  }
}
