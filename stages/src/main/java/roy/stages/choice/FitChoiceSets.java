package roy.stages.choice;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.choice.ChoiceSets;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Newton;
import roy.econometrics.optimize.Objective;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.SampleEstimator;

/**
 * The conditional logit, with a row for each chooser and alternative, and what choosers would pay
 * for its attributes.
 */
record FitChoiceSets(
    Formula formula,
    SurveyDesign survey,
    boolean robust,
    ClusterCorrection correction,
    String id,
    String price,
    List<String> valued)
    implements SampleEstimator {
  @Override
  public List<String> required() {
    return Stream.concat(formula.outcome().columns().stream(), Stream.of(id)).toList();
  }

  @Override
  public List<String> optional() {
    return formula.regressorColumns();
  }

  private double[] chosen(Table table) {
    return ModelSample.dummy(formula.outcome().name(), formula.outcome().values(table));
  }

  /**
   * An alternative that lacks an attribute leaves its set, and if it was chosen the whole set goes.
   */
  int[] usable(ModelSample sample, Consumer<String> warnings) {
    Groups choosers = sample.groups(List.of(id));
    double[] chosen = chosen(sample.table());
    IntStream.of(Vectors.where(choosers.sums(chosen), count -> count != 1))
        .findFirst()
        .ifPresent(
            chooser -> {
              throw new DataException(
                  "The chooser with %s %s must have exactly one chosen row.",
                  id, sample.table().text(id, choosers.members()[chooser][0]));
            });
    int[] complete = ModelSample.of(sample.table(), optional(), SurveyDesign.NONE, warnings).rows();
    double[] left =
        choosers.sums(
            Vectors.with(new double[chosen.length], complete, Vectors.take(chosen, complete)));
    if (Vectors.max(left) == 0) {
      throw new DataException("No chosen alternative has all the columns of the model.");
    }
    if (Vectors.min(left) == 0) {
      warnings.accept(
          Numbers.count(left.length - Vectors.sum(left), "chooser")
              + " dropped, as the chosen alternative has a missing value.");
    }
    return IntStream.of(complete).filter(row -> left[choosers.codes()[row]] == 1).toArray();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample whole, Consumer<String> warnings) {
    int[] usable = usable(whole, warnings);
    ModelSample sample = whole.take(usable);
    Table table = sample.table();
    Groups choosers = sample.groups(List.of(id));
    double[] chosen = chosen(table);
    int[] picked =
        Stream.of(choosers.members())
            .mapToInt(rows -> IntStream.of(rows).filter(row -> chosen[row] == 1).sum())
            .toArray();
    Design all = Design.of(formula.regressors(), List.of(), true, table);
    Basis basis =
        Basis.of(
            all.evaluate(table)
                .map(
                    x ->
                        Vectors.generate(
                            x.length, row -> x[row] - x[picked[choosers.codes()[row]]])));
    if (basis.dropped().length > 1) {
      warnings.accept(
          "Dropped, as they do not differ among a chooser's alternatives or are collinear: "
              + String.join(", ", all.select(basis.dropped()).names().stream().skip(1).toList())
              + ".");
    }
    Design design = all.select(basis.kept());
    Sampling sampling =
        new Sampling(
            robust || !survey.weights().isEmpty(),
            sample.clusters(warnings).stream().map(groups -> groups.take(picked)).toList());
    return (rowWeights, later) -> {
      double[] weights = Vectors.take(Vectors.take(rowWeights, usable), picked);
      ChoiceSets sets = new ChoiceSets(design.evaluate(table), choosers);
      Objective objective = sets.objective(chosen, weights);
      Newton.Result fit = Newton.maximize(objective, new double[design.size()]);
      ChoiceModel.requireMaximum(fit, sets.x(), design.names(), "The conditional logit");
      double[][] covariance =
          Matrices.scaled(
              sampling.covariance(
                  objective.at(fit.parameters()).information(),
                  () -> sets.likelihood(chosen).at(fit.parameters()).scores(),
                  weights),
              correction.factor(sampling, picked.length, design.size()));
      Estimates rows =
          new Estimates()
              .put(ChoiceModel.COEFFICIENTS, design.names(), fit.parameters())
              .withCovariance(covariance)
              .put(FitRegression.FIT, "loglik", fit.value())
              .put(FitRegression.FIT, "n", usable.length)
              .put(FitRegression.FIT, "choosers", picked.length);
      Function<String, Columns> slopes =
          column ->
              design
                  .slopes(table.take(picked), column)
                  .orElseThrow(
                      () ->
                          new DataException(
                              "Utility jumps with %s, so it has no marginal value.", column));
      if (!valued.isEmpty() && Vectors.max(slopes.apply(price).times(fit.parameters())) >= 0) {
        later.accept(
            "Utility does not fall with "
                + price
                + " for every chooser, so the mean willingness to pay is not to be trusted.");
      }
      for (String column : valued) {
        Columns ofValue = slopes.apply(column);
        Columns ofPrice = slopes.apply(price);
        Function<double[], double[]> each =
            at ->
                Vectors.product(
                    ofValue.times(at), Vectors.map(ofPrice.times(at), slope -> -1 / slope));
        UnaryOperator<double[]> summary =
            at ->
                Vectors.concat(
                    new double[] {
                      Vectors.mean(each.apply(at), weights),
                      Vectors.deviation(each.apply(at), weights)
                    },
                    Quantiles.weighted(each.apply(at), weights, 0.1, 0.5, 0.9));
        rows.putAll(
            new Estimates()
                .put(
                    "willingness_" + column,
                    List.of("mean", "sd", "p10", "median", "p90"),
                    summary.apply(fit.parameters()))
                .withCovariance(DeltaMethod.covariance(summary, fit.parameters(), covariance)));
      }
      return rows;
    };
  }
}
