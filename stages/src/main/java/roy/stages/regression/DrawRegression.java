package roy.stages.regression;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.regression.ErrorDraws;
import roy.econometrics.regression.FixedEffects;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Atom;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.method.Sample;

/**
 * Draws the outcome from the fitted equation, and each endogenous variable from its linear first
 * stage, with errors that are as correlated as the residuals. Fixed effects stay at their
 * estimates.
 */
record DrawRegression(FitRegression fit) implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Formula formula = fit.formula();
    if (!formula.slopes().isEmpty()) {
      throw new DataException("Samples cannot be drawn from an equation with slopes by group.");
    }
    ModelSample complete =
        ModelSample.of(context.input(Sample.DATA), formula.columns(), fit.survey(), warning -> {});
    ModelSample sample =
        complete.take(
            FixedEffects.withoutSingletons(
                formula.fixedEffects().stream().map(complete::groups).toList(),
                complete.rows().length));
    Table table = sample.table();
    boolean constant = formula.hasIntercept() || !formula.fixedEffects().isEmpty();
    Design exogenous = Design.of(formula.regressors(), List.of(), constant, table);
    Design endogenous = Design.of(formula.endogenous(), formula.regressors(), constant, table);
    ErrorDraws errors =
        new ErrorDraws(
            exogenous
                .evaluate(table)
                .append(
                    Design.of(formula.instruments(), formula.regressors(), constant, table)
                        .evaluate(table)),
            sample.weights(),
            formula.fixedEffects().stream().map(sample::groups).toList());

    Estimates estimates = Estimates.from(context.input(Estimates.TABLE));
    ToDoubleFunction<String> coefficients =
        term -> estimates.value(FitRegression.COEFFICIENTS, term);
    double[] rest =
        Vectors.plus(formula.outcome().values(table), -1, endogenous.index(table, coefficients));
    List<Atom> variables = endogenousVariables(table);
    Columns residuals =
        Columns.of(
                errors.withoutFixedEffects(
                    Vectors.plus(rest, -1, exogenous.index(table, coefficients))))
            .append(
                Columns.of(
                    table.rows(),
                    variables.stream().map(atom -> errors.residual(atom.values(table))).toList()));
    Function<RandomStream, Columns> draw =
        errors.like(residuals, fit.options().vcov(), sample.clusters(warning -> {}));
    return number -> {
      Columns drawn = draw.apply(RandomStream.of(context.seed(), number));
      BiFunction<double[], Integer, double[]> anew =
          (values, j) -> Vectors.plus(Vectors.plus(values, -1, residuals.get(j)), 1, drawn.get(j));
      Table result = table;
      for (int j = 0; j < variables.size(); j++) {
        result =
            result.with(
                variables.get(j).standIn(anew.apply(variables.get(j).values(table), j + 1)));
      }
      return result.with(
          formula
              .outcome()
              .standIn(
                  Vectors.plus(anew.apply(rest, 0), 1, endogenous.index(result, coefficients))));
    };
  }

  /**
   * What the endogenous terms multiply, apart from what is among the controls or instruments too.
   */
  private List<Atom> endogenousVariables(Table table) {
    Formula formula = fit.formula();
    Set<String> known =
        Stream.concat(formula.regressors().stream(), formula.instruments().stream())
            .flatMap(term -> term.atoms().stream())
            .map(Atom::identity)
            .collect(Collectors.toSet());
    Map<String, Atom> variables = new LinkedHashMap<>();
    for (Term term : formula.endogenous()) {
      List<Atom> own =
          term.atoms().stream().filter(atom -> !known.contains(atom.identity())).toList();
      // In d:g with g a factor that no other part names, d is what is drawn.
      List<Atom> numbers = own.stream().filter(atom -> !atom.isFactor(table)).toList();
      if (numbers.isEmpty()) {
        throw new DataException(
            "Its endogenous term %s cannot be drawn from a linear first stage. Give each of its columns a name of its own in the sample's SQL, as a number or a dummy.",
            term.name());
      }
      numbers.forEach(atom -> variables.putIfAbsent(atom.identity(), atom));
    }
    return List.copyOf(variables.values());
  }
}
