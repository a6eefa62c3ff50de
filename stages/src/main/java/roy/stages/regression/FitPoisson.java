package roy.stages.regression;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.FixedEffects;
import roy.econometrics.regression.Inference;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.PoissonRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.estimates.Linearised;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.FitStatistics;
import roy.stages.linear.ListResiduals;
import roy.stages.linear.Rows;
import roy.stages.method.Sample;

/**
 * Estimates an exponential mean.
 *
 * @param offset a term whose coefficient is one, or empty
 */
record FitPoisson(
    Formula formula,
    SurveyDesign survey,
    Vcov vcov,
    Inference.Correction correction,
    String offset,
    List<String> arms)
    implements Linearised, ListResiduals.Fitter {
  private record Solved(
      ModelSample sample, double[] y, List<String> names, PoissonRegression found) {
    List<Key> keys() {
      return IntStream.of(found.fit().kept())
          .mapToObj(j -> new Key(FitRegression.COEFFICIENTS, names.get(j)))
          .toList();
    }
  }

  List<String> columns() {
    return Stream.concat(
            formula.columns().stream(),
            offset.isEmpty() ? Stream.empty() : Formula.parseTerm(offset).columns().stream())
        .toList();
  }

  private Solved solve(Table data, Consumer<String> warnings) {
    ModelSample sample = ModelSample.of(data, columns(), survey, warnings);
    double[] all = formula.outcome().values(sample.table());
    if (Vectors.min(all) < 0 || Vectors.max(all) == 0) {
      throw new DataException(
          "The outcome %s must not be negative, nor always zero.", formula.outcome().name());
    }
    int complete = all.length;
    int separated = 0;
    while (true) {
      sample = informative(sample);
      Table table = sample.table();
      double[] y = formula.outcome().values(table);
      Design design =
          Design.of(
              formula.regressors(),
              List.of(),
              formula.hasIntercept() || !formula.fixedEffects().isEmpty(),
              table);
      PoissonRegression found =
          PoissonRegression.fit(
              LinearProblem.of(y, design.evaluate(table), vcov)
                  .sampled(sample.weights(), sample.clusters(warnings))
                  .corrected(correction)
                  .absorbing(formula.fixedEffects().stream().map(sample::groups).toList()),
              Rows.slopes(sample, formula),
              offset.isEmpty() ? new double[y.length] : Formula.parseTerm(offset).values(table));
      if (found.separated().length == 0) {
        if (complete - separated > y.length) {
          warnings.accept(
              Numbers.count(complete - separated - y.length, "row")
                  + " dropped: each is alone in its fixed-effect group, or that group has only outcomes of zero.");
        }
        if (separated > 0) {
          warnings.accept(
              Numbers.count(separated, "row")
                  + " dropped as separated: the regressors predict an outcome of zero there without error.");
        }
        return new Solved(sample, y, design.names(), found);
      }
      separated += found.separated().length;
      sample =
          sample.take(
              IntStream.range(0, y.length)
                  .filter(row -> Arrays.binarySearch(found.separated(), row) < 0)
                  .toArray());
    }
  }

  /**
   * Without the groups whose outcomes are all zero, and the rows that are alone in a group. Each is
   * fitted exactly.
   */
  private ModelSample informative(ModelSample whole) {
    ModelSample sample = whole;
    for (int before = -1; before != sample.rows().length; ) {
      before = sample.rows().length;
      List<Groups> sets = formula.fixedEffects().stream().map(sample::groups).toList();
      double[] y = formula.outcome().values(sample.table());
      List<double[]> totals =
          sets.stream().map(set -> Vectors.take(set.sums(y), set.codes())).toList();
      int[] kept =
          IntStream.of(FixedEffects.withoutSingletons(sets, before))
              .filter(row -> totals.stream().allMatch(total -> total[row] > 0))
              .toArray();
      if (kept.length == 0) {
        throw new DataException("Every fixed-effect group has one row, or only outcomes of zero.");
      }
      sample = sample.take(kept);
    }

    return sample;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Solved solved = solve(context.input(Sample.DATA), context::warn);
    LinearFit fit = solved.found().fit();
    List<String> kept = solved.keys().stream().map(Key::term).toList();
    if (kept.isEmpty()) {
      throw new EstimationException(
          "No regressor is left: each is zero, or absorbed by the fixed effects.");
    }
    if (kept.size() < solved.names().size()) {
      context.warn(
          "Dropped as collinear with the fixed effects or other terms: "
              + solved.names().stream()
                  .filter(name -> !kept.contains(name))
                  .collect(Collectors.joining(", "))
              + ".");
    }
    // The information alone has a dispersion of one.
    double scale =
        vcov == Vcov.CLASSICAL && survey.cluster().isEmpty()
            ? fit.residualDf() / fit.weightedSquares()
            : 1;
    double[] weights = solved.sample().weights();
    Estimates rows =
        new Estimates()
            .put(FitRegression.COEFFICIENTS, kept, fit.coefficients())
            .withCovariance(Matrices.scaled(fit.covariance(), scale))
            .put(FitRegression.FIT, "n", weights.length)
            .put(FitRegression.FIT, "loglik", solved.found().logLikelihood(solved.y(), weights));
    if (!survey.cluster().isEmpty()) {
      rows.put(FitRegression.FIT, "clusters", fit.testDf() + 1);
    }
    FitStatistics.putMeans(rows, solved.sample().table(), formula, arms, solved.y(), weights);
    return rows.tables();
  }

  @Override
  public Influence influence(Table data) {
    Solved solved = solve(data, warning -> {});
    return new Influence(
        solved.sample().rows(),
        solved.keys(),
        solved
            .found()
            .model()
            .influence(
                LinearRegression.Estimator.TSLS, 0, Matrices.identity(solved.keys().size())));
  }

  @Override
  public ListResiduals.Fit residuals(Table data) {
    Solved solved = solve(data, warning -> {});
    return new ListResiduals.Fit(
        solved.sample().rows(), solved.y(), Vectors.plus(solved.y(), -1, solved.found().means()));
  }
}
