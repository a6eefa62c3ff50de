package roy.stages.factor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.factor.Choice;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.Factor;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.factor.Identification;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;

/**
 * A factor model as a study gives it, before any data is seen.
 *
 * @param means by name, the formulas of the factors whose means depend on covariates
 * @param choice none or one
 * @param weights the column that weights the people, or empty
 */
record FactorSpec(
    List<Factor> factors,
    Map<String, Formula> means,
    List<Variable> variables,
    List<Schooling> choice,
    String weights)
    implements Serializable {
  /**
   * Picks the covariates of an equation, given its variable's formula. It has only an intercept.
   */
  @FunctionalInterface
  interface Terms {
    int[] of(Formula formula, Equation equation);
  }

  Optional<Schooling> schooling() {
    return choice.stream().findFirst();
  }

  List<Variable> outcomes() {
    return variables.stream().filter(Variable::isOutcome).toList();
  }

  List<String> factorNames() {
    return factors.stream().map(Factor::name).toList();
  }

  int place(String variable) {
    return variables.stream().map(Variable::name).toList().indexOf(variable);
  }

  List<Formula> formulas() {
    return Stream.of(
            variables.stream().map(Variable::formula),
            choice.stream().flatMap(c -> c.formulas().stream()),
            new TreeMap<>(means).values().stream())
        .flatMap(some -> some)
        .toList();
  }

  FactorSpec with(
      List<Factor> otherFactors, List<Variable> otherVariables, List<Schooling> otherChoice) {
    return new FactorSpec(otherFactors, means, otherVariables, otherChoice, weights);
  }

  SurveyDesign survey() {
    return new SurveyDesign(weights, List.of());
  }

  /** Those of a factor's mean, with the intercept first. */
  int[] meanCovariates(Factor factor, CovariatePool pool) {
    return Optional.ofNullable(means.get(factor.name())).map(pool::places).orElse(new int[1]);
  }

  /**
   * Those of its formula. People also know what they can expect of a factor that they do not know.
   */
  int[] choiceCovariates(Schooling schooling, CovariatePool pool) {
    return IntStream.concat(
            IntStream.of(pool.places(schooling.formula())),
            factors.stream()
                .filter(factor -> !factor.known())
                .flatMapToInt(factor -> IntStream.of(meanCovariates(factor, pool))))
        .distinct()
        .toArray();
  }

  /** The columns that nobody may lack: the covariates and the choice. */
  List<String> requiredColumns() {
    return Stream.concat(
            formulas().stream().flatMap(formula -> formula.regressorColumns().stream()),
            choice.stream().flatMap(c -> c.formula().outcome().columns().stream()))
        .toList();
  }

  List<Equation> equations(Terms terms) {
    List<Equation> equations = new ArrayList<>();
    for (Variable variable : variables) {
      for (int level = 0; level < variable.patterns().size(); level++) {
        for (int state = 0; state < variable.states(); state++) {
          Equation.Domain domain =
              new Equation.Domain(
                  variable.isOutcome() ? level : Equation.Domain.ANY,
                  place(variable.after()),
                  state);
          String name = variable.equation(level, state);
          double[] pattern = array(variable.patterns().get(level));
          Function<int[], Equation> with =
              covariates ->
                  new Equation(
                      name,
                      place(variable.name()),
                      variable.response(),
                      domain,
                      covariates,
                      pattern,
                      variable.weight());
          equations.add(with.apply(terms.of(variable.formula(), with.apply(new int[1]))));
        }
      }
    }
    return equations;
  }

  /** Why its pattern of loadings does not identify it; empty if it does. */
  Optional<String> identificationFailure() {
    return Identification.failure(
        new FactorModel(
            factors,
            equations((formula, equation) -> new int[1]),
            schooling()
                .map(
                    s ->
                        s.costLoadings().isEmpty()
                            ? Choice.ordered(new int[1], new int[s.thresholds().size()][0])
                            : Choice.gainLessCost(new int[1], array(s.costLoadings())))));
  }

  static double[] array(List<Double> values) {
    return values.stream().mapToDouble(value -> value).toArray();
  }
}
