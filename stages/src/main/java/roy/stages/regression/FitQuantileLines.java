package roy.stages.regression;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.QuantileRegression;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Linearised;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.ListResiduals;
import roy.stages.method.Sample;

/** Estimates the regressions of some quantiles, with their joint covariance. */
record FitQuantileLines(Formula formula, SurveyDesign survey, List<Double> quantiles)
    implements Linearised, ListResiduals.Fitter {
  /** With more than this share of the rows on a line, the outcome is not continuous. */
  private static final double MANY_TIES = 0.05;

  private record Solved(
      ModelSample sample, Basis basis, List<QuantileRegression> lines, Estimates point) {}

  /** With several, each has a group such as coefficients_q25. */
  private String suffix(double quantile) {
    return quantiles.size() == 1
        ? ""
        : "_q" + Numbers.significant(100 * quantile, 8).replace('.', '_');
  }

  private Solved solve(Table data, Consumer<String> warnings) {
    ModelSample sample = ModelSample.of(data, formula.columns(), survey, warnings);
    Design design =
        Design.of(formula.regressors(), List.of(), true, sample.table())
            .independent(sample.table(), warnings);
    Basis basis = Basis.of(design.evaluate(sample.table()));
    double[] y = formula.outcome().values(sample.table());
    if (y.length <= design.size() || Vectors.min(y) == Vectors.max(y)) {
      throw new DataException(
          "The outcome %s must vary, in more rows than there are regressors.",
          formula.outcome().name());
    }
    List<QuantileRegression> lines =
        quantiles.stream()
            .map(quantile -> QuantileRegression.fit(y, basis.columns(), sample.weights(), quantile))
            .toList();
    Estimates point = new Estimates();
    for (QuantileRegression line : lines) {
      point.put(
          FitRegression.COEFFICIENTS + suffix(line.quantile()),
          design.names(),
          basis.toCoefficients(line.coordinates()));
      if (!line.unique()) {
        warnings.accept(
            "Several lines fit the quantile "
                + Numbers.exact(line.quantile())
                + " equally well, as with dummies or ties. Another program may give another of them.");
      }
      if (Vectors.where(line.residuals(), gap -> gap == 0).length
          > design.size() + MANY_TIES * y.length) {
        warnings.accept(
            "Many rows lie on the line of the quantile "
                + Numbers.exact(line.quantile())
                + ". Its standard errors take the outcome to be continuous, and may be far off.");
      }
    }
    return new Solved(sample, basis, lines, point);
  }

  /** For each coefficient, what multiplies a row's sign and weight in its error. */
  private static Columns levers(Solved solved, QuantileRegression line) {
    Columns x = solved.basis().columns();
    return Columns.of(
        x.rows(),
        Stream.of(
                Matrices.times(
                    solved.basis().transform(), line.bread(x, solved.sample().weights())))
            .map(x::times)
            .toList());
  }

  private static Columns shares(Solved solved) {
    return solved.lines().stream()
        .map(
            line ->
                levers(solved, line)
                    .scaleRows(Vectors.product(line.signs(), solved.sample().weights())))
        .reduce(Columns::append)
        .orElseThrow();
  }

  /** Koenker (2005, section 3.4), or with clusters Parente and Santos Silva (2016). */
  private double[][] covariance(Solved solved, List<Groups> clusters) {
    double[] weights = solved.sample().weights();
    if (!clusters.isEmpty()) {
      return Sandwich.meat(shares(solved), Vectors.constant(weights.length, 1), clusters);
    }
    double[][] covariance =
        solved.lines().stream()
            .map(line -> levers(solved, line))
            .reduce(Columns::append)
            .orElseThrow()
            .gram(Vectors.product(weights, weights));
    IntToDoubleFunction quantile = j -> quantiles.get(j / solved.basis().rank());
    return IntStream.range(0, covariance.length)
        .mapToObj(
            i ->
                Vectors.generate(
                    covariance.length,
                    j ->
                        covariance[i][j]
                            * (Math.min(quantile.applyAsDouble(i), quantile.applyAsDouble(j))
                                - quantile.applyAsDouble(i) * quantile.applyAsDouble(j))))
        .toArray(double[][]::new);
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Solved solved = solve(context.input(Sample.DATA), context::warn);
    List<Groups> clusters = solved.sample().clusters(context::warn);
    double[] weights = solved.sample().weights();
    Estimates rows =
        solved
            .point()
            .withCovariance(covariance(solved, clusters))
            .put(FitRegression.FIT, "n", weights.length);
    double[] y = formula.outcome().values(solved.sample().table());
    for (QuantileRegression line : solved.lines()) {
      double alone = Quantiles.weighted(y, weights, line.quantile())[0];
      rows.put(
          FitRegression.FIT,
          "pseudo_r2" + suffix(line.quantile()),
          1
              - QuantileRegression.loss(line.residuals(), weights, line.quantile())
                  / QuantileRegression.loss(
                      Vectors.map(y, value -> value - alone), weights, line.quantile()));
    }
    return (clusters.isEmpty()
            ? rows
            : rows.put(FitRegression.FIT, "clusters", Sandwich.fewest(clusters)))
        .tables();
  }

  @Override
  public Influence influence(Table data) {
    Solved solved = solve(data, warning -> {});
    return new Influence(solved.sample().rows(), solved.point().keys(), shares(solved));
  }

  @Override
  public ListResiduals.Fit residuals(Table data) {
    Solved solved = solve(data, warning -> {});
    return new ListResiduals.Fit(
        solved.sample().rows(),
        formula.outcome().values(solved.sample().table()),
        solved.lines().get(0).residuals());
  }
}
