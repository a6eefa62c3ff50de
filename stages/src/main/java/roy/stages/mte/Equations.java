package roy.stages.mte;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Table;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;

/**
 * The outcome and the choice equation of a model, and how its rows were sampled.
 *
 * @param common terms that add the same to both outcomes, as the outcome's fixed effects do
 */
record Equations(Formula outcome, Formula choice, Formula common, SurveyDesign survey)
    implements Serializable {
  List<String> columns() {
    return Stream.of(outcome.columns(), choice.columns(), common.regressorColumns())
        .flatMap(List::stream)
        .toList();
  }

  /** The columns of the outcomes' equations, in lower case. */
  Set<String> controls() {
    return Stream.concat(
            Stream.of(outcome.regressorColumns(), common.regressorColumns()),
            outcome.fixedEffects().stream())
        .flatMap(List::stream)
        .map(Table::fold)
        .collect(Collectors.toSet());
  }

  boolean absorbs() {
    return !outcome.fixedEffects().isEmpty() || !choice.fixedEffects().isEmpty();
  }

  boolean hasCommonTerms() {
    return !outcome.fixedEffects().isEmpty() || !common.regressorColumns().isEmpty();
  }

  /** A formula's regressors, with the intercept that its fixed effects would absorb. */
  static List<Term> terms(Formula formula) {
    return formula.hasIntercept()
        ? formula.regressors()
        : Stream.concat(Stream.of(Formula.parseTerm(Term.INTERCEPT)), formula.regressors().stream())
            .toList();
  }

  /** The columns of the choice equation that the outcome equation leaves out. */
  List<String> instruments() {
    Set<String> controls = controls();
    return choice.regressorColumns().stream()
        .filter(column -> !controls.contains(Table.fold(column)))
        .toList();
  }
}
