package roy.stages.choice;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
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
import roy.econometrics.optimize.MaximumLikelihood;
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
    String id,
    String price,
    List<String> valued)
    implements SampleEstimator {
  @Override
  public List<String> required() {
    return Stream.concat(formula.columns().stream(), Stream.of(id)).toList();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Table table = sample.table();
    Groups choosers = sample.groups(List.of(id));
    double[] chosen = ModelSample.dummy(formula.outcome().name(), formula.outcome().values(table));
    int[][] members = choosers.members();
    IntStream.of(Vectors.where(choosers.sums(chosen), count -> count != 1))
        .findFirst()
        .ifPresent(
            chooser -> {
              throw new DataException(
                  "The chooser with %s %s must have exactly one chosen row.",
                  id, table.text(id, members[chooser][0]));
            });
    int[] picked =
        Stream.of(members)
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
      double[] weights = Vectors.take(rowWeights, picked);
      MaximumLikelihood.Fit fit =
          new MaximumLikelihood(
                  new ChoiceSets(design.evaluate(table), choosers).likelihood(chosen), weights)
              .fit(new double[design.size()], "The conditional logit");
      double[][] covariance = sampling.covariance(fit.information(), fit::scores, weights);
      Estimates rows =
          new Estimates()
              .put(ChoiceModel.COEFFICIENTS, design.names(), fit.parameters())
              .withErrors(Matrices.standardErrors(covariance))
              .put(FitRegression.FIT, "loglik", fit.value())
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
                new double[] {
                  Vectors.mean(each.apply(at), weights),
                  Vectors.deviation(each.apply(at), weights),
                  Quantiles.of(each.apply(at), 0.1),
                  Quantiles.of(each.apply(at), 0.5),
                  Quantiles.of(each.apply(at), 0.9)
                };
        rows.putAll(
            new Estimates()
                .put(
                    "willingness_" + column,
                    List.of("mean", "sd", "p10", "median", "p90"),
                    summary.apply(fit.parameters()))
                .withErrors(DeltaMethod.standardErrors(summary, fit.parameters(), covariance)));
      }
      return rows;
    };
  }
}
