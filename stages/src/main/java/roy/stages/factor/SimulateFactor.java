package roy.stages.factor;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.factor.Choice;
import roy.econometrics.factor.FactorData;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Simulation;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/**
 * Draws people from a factor model with known parameters.
 *
 * @param equations by the names that a model gives them, with "choice" or "cost" for the schooling
 * @param mixtures for each factor its weights, means and variances, one after another
 * @param stated the coefficients of the factors' means and the cuts, by group and term
 * @param missing the share of each variable that is left out at random
 * @param sampling by level, the chance of being in the sample; none if everyone is
 */
record SimulateFactor(
    Covariates covariates,
    FactorSpec spec,
    Map<String, TrueEquation> equations,
    Map<String, List<Double>> mixtures,
    Map<String, Map<String, Double>> stated,
    Map<String, Double> missing,
    List<Double> sampling)
    implements Stage {
  static final String TRUTH = "truth";

  record TrueEquation(LinearIndex coefficients, List<Double> loadings, double sigma)
      implements Serializable {}

  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table table = covariates.draw(context.seed());
    CovariatePool pool = new CovariatePool(spec.formulas(), table, false);
    FactorModel model =
        new FactorModel(
            spec.factors(),
            spec.factors().stream()
                .map(factor -> IntStream.of(spec.meanCovariates(factor, pool)).skip(1).toArray())
                .toArray(int[][]::new),
            spec.equations((formula, equation) -> pool.places(formula)),
            spec.schooling().map(s -> choice(s, pool)));
    ParameterRows rows = new ParameterRows(model, pool);
    FactorParameters parameters = parameters(rows);
    FactorData data =
        Simulation.draw(parameters, pool.columns, Covariates.stream(context.seed(), "(people)"))
            .data();
    for (Schooling schooling : spec.choice()) {
      table =
          table.with(
              Column.ofNumbers(
                  schooling.formula().outcome().name(),
                  Vectors.generate(data.people(), i -> data.levels()[i])));
    }
    for (Variable variable : spec.variables()) {
      RandomStream gaps = Covariates.stream(context.seed(), "(missing) " + variable.name());
      double share = missing.getOrDefault(variable.name(), 0.0);
      table =
          table.with(
              Column.ofNumbers(
                  variable.name(),
                  Vectors.map(
                      Responses.decoded(
                          variable.response(), data.values()[spec.place(variable.name())]),
                      v -> gaps.uniform() < share ? Double.NaN : v)));
    }
    return Map.of(
        Sample.DATA,
        sampling.isEmpty() ? table : sampled(table, data.levels(), context.seed()),
        Sample.LABELS,
        new Labels().toTable(),
        TRUTH,
        rows.describe(parameters).toTable());
  }

  private Table sampled(Table table, int[] levels, long seed) {
    RandomStream random = Covariates.stream(seed, "(sampling)");
    double[] luck = Vectors.generate(levels.length, i -> random.uniform());
    return table
        .with(
            Column.ofNumbers(
                "weight", Vectors.generate(levels.length, i -> 1 / sampling.get(levels[i]))))
        .filter(row -> luck[row] < sampling.get(levels[row]));
  }

  private Choice choice(Schooling schooling, CovariatePool pool) {
    int[] index = spec.choiceCovariates(schooling, pool);
    return schooling.costLoadings().isEmpty()
        ? Choice.ordered(
            index, schooling.thresholds().stream().map(pool::places).toArray(int[][]::new))
        : Choice.gainLessCost(index, FactorSpec.array(schooling.costLoadings()));
  }

  private FactorParameters parameters(ParameterRows layout) {
    Estimates rows = new Estimates();
    stated.forEach((group, terms) -> terms.forEach((term, value) -> rows.put(group, term, value)));
    mixtures.forEach(
        (name, mixture) -> rows.put(ParameterRows.MIXTURE + name, FactorSpec.array(mixture)));
    equations.forEach(
        (name, equation) -> {
          equation
              .coefficients()
              .coefficients()
              .forEach((term, value) -> rows.put(ParameterRows.COEFFICIENTS + name, term, value));
          rows.put(
              ParameterRows.LOADINGS,
              spec.factorNames().stream().map(factor -> name + ":" + factor).toList(),
              FactorSpec.array(equation.loadings()));
          rows.put(
              ParameterRows.SHOCK_VARIANCES,
              name.equals(ParameterRows.COST) ? FactorModel.CHOICE : name,
              equation.sigma() * equation.sigma());
        });
    TrueEquation cost = equations.get(ParameterRows.COST);
    if (cost != null) {
      // While the choice has no coefficients, the cost that they imply is the whole gain.
      Estimates gain = layout.describe(layout.read(rows));
      String group = ParameterRows.COEFFICIENTS + ParameterRows.COST;
      gain.terms(group)
          .forEach(
              term ->
                  rows.put(
                      ParameterRows.COEFFICIENTS + FactorModel.CHOICE,
                      term,
                      gain.value(group, term)
                          - cost.coefficients().coefficients().getOrDefault(term, 0.0)));
    }
    return layout.read(rows);
  }
}
