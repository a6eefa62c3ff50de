package roy.stages.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.factor.Choice;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.Factor;
import roy.econometrics.factor.FactorData;
import roy.econometrics.factor.FactorModel;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Response;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Posterior;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/** A model and its data, as every stage builds them from the sample. */
final class FactorDesign {
  final FactorSpec spec;

  /** The rows of the sample that have all covariates and the choice. */
  final ModelSample sample;

  final CovariatePool covariates;
  final FactorData data;
  final FactorModel model;

  /** Only the first stage passes on the warnings, so that each is given once. */
  FactorDesign(FactorSpec declared, StageContext context, Consumer<String> warnings) {
    sample =
        ModelSample.of(
            context.input(Sample.DATA), declared.requiredColumns(), declared.survey(), warnings);
    Table table = sample.table();
    List<Variable> variables = new ArrayList<>();
    List<double[]> values = new ArrayList<>();
    for (Variable variable : declared.variables()) {
      double[] own = variable.formula().outcome().valuesOrMissing(table);
      Response response = Responses.seenIn(variable, own);
      variables.add(variable.with(response));
      values.add(Responses.coded(response, own));
    }
    spec = declared.with(declared.factors(), variables, declared.choice());
    covariates = new CovariatePool(spec.formulas(), table, true);
    data =
        new FactorData(
                covariates.columns,
                values.toArray(double[][]::new),
                spec.schooling().map(s -> levels(s, table)).orElseGet(() -> new int[table.rows()]))
            .weighted(sample.weights());
    List<Equation> equations =
        spec.equations((formula, equation) -> terms(formula, equation, warnings));
    model =
        new FactorModel(
            spec.factors(),
            spec.factors().stream().map(factor -> mean(factor, warnings)).toArray(int[][]::new),
            equations,
            spec.schooling().map(s -> choice(s, equations, warnings)));
  }

  FactorDesign(FactorSpec spec, StageContext context) {
    this(spec, context, warning -> {});
  }

  ParameterRows rows() {
    return new ParameterRows(model, covariates);
  }

  /** About so many of the posterior's draws, from all chains. */
  List<FactorParameters> draws(StageContext context, int most) {
    return new Posterior(context.input(SampleChains.DRAWS))
        .spaced(most).stream().map(rows()::read).toList();
  }

  private int[] mean(Factor factor, Consumer<String> warnings) {
    int[] places =
        covariates.independent(
            spec.meanCovariates(factor, covariates),
            IntStream.range(0, data.people()).toArray(),
            "the mean of " + factor.name(),
            warnings);
    return Arrays.copyOfRange(places, 1, places.length);
  }

  private static int[] levels(Schooling schooling, Table table) {
    int[] levels = schooling.levelsOf(table);
    for (int level = 0; level < schooling.levels().size(); level++) {
      int wanted = level;
      if (IntStream.of(levels).noneMatch(own -> own == wanted)) {
        throw new DataException(
            "Nobody has %s, which is a level of the choice.", schooling.label(level));
      }
    }
    return levels;
  }

  private int[] terms(Formula formula, Equation equation, Consumer<String> warnings) {
    int[] rows = data.rows(equation);
    int[] places = covariates.places(formula);
    if (rows.length <= places.length + equation.pattern().length) {
      throw new DataException(
          "The equation %s is seen in %s, which is too few for its %d coefficients and loadings.",
          equation.name(),
          Numbers.count(rows.length, "row"),
          places.length + equation.pattern().length);
    }
    int[] kept = covariates.independent(places, rows, equation.name(), warnings);
    double[] y = Vectors.take(data.values()[equation.variable()], rows);
    if (!(Vectors.norm(Basis.of(covariates.columns.select(kept).take(rows)).residual(y))
        > 1e-9 * Vectors.norm(y))) {
      throw new DataException(
          "The equation %s has nothing to explain: its variable is constant, or follows from its covariates.",
          equation.name());
    }
    Responses.advice(equation, y).ifPresent(warnings);
    return kept;
  }

  private Choice choice(Schooling schooling, List<Equation> equations, Consumer<String> warnings) {
    int[] everyone = IntStream.range(0, data.people()).toArray();
    int[] index =
        covariates.independent(
            spec.choiceCovariates(schooling, covariates), everyone, "the choice", warnings);
    if (!schooling.costLoadings().isEmpty()) {
      int[] gain =
          equations.stream()
              .filter(e -> e.weight() != 0)
              .flatMapToInt(e -> IntStream.of(e.covariates()))
              .distinct()
              .toArray();
      if (Basis.of(covariates.columns.select(index)).extend(covariates.columns.select(gain)).rank()
          > index.length) {
        return Choice.gainLessCost(index, FactorSpec.array(schooling.costLoadings()));
      }
      warnings.accept(
          "The cost of schooling has no scale, as every covariate of the outcomes is in the choice too. The choice is an ordinary probit"
              + " with a variance of one, without fixed loadings. Net returns, net regret and choices under other information are not given.");
    }
    int[][] thresholds = new int[schooling.thresholds().size()][];
    for (int s = 0; s < thresholds.length; s++) {
      // What is in the index and in every threshold is not identified, so the first goes without.
      int[] given = s == 0 ? sharedWith(index, schooling) : new int[0];
      int[] own =
          IntStream.of(covariates.places(schooling.thresholds().get(s)))
              .filter(j -> IntStream.of(given).noneMatch(g -> g == j))
              .toArray();
      thresholds[s] = covariates.independent(own, everyone, "threshold " + (s + 1), warnings);
    }
    return Choice.ordered(index, thresholds);
  }

  private int[] sharedWith(int[] index, Schooling schooling) {
    return IntStream.of(index)
        .filter(
            j ->
                schooling.thresholds().stream()
                    .allMatch(t -> IntStream.of(covariates.places(t)).anyMatch(own -> own == j)))
        .toArray();
  }
}
