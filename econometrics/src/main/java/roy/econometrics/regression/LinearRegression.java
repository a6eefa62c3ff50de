package roy.econometrics.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.inference.WaldTest;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * Least squares and two-stage least squares.
 *
 * <p>Fixed effects are removed and rows are scaled by the root of their weight. The rest is done on
 * an orthonormal basis of the regressors, so the normal equations of the design are never formed.
 */
public final class LinearRegression {
  /** What is left of a variable below this share of its variation is the absorption's error. */
  private static final double ABSORPTION_ERROR = 1e-9;

  /** A squared canonical correlation below this is rounding error. */
  private static final double UNIDENTIFIED = 1e-20;

  private final LinearProblem problem;
  private final FixedEffects effects;
  private final ResidualCovariance covariance;
  private final double[] rootWeights;
  private final boolean weighted;

  private LinearRegression(LinearProblem problem) {
    this.problem = problem;
    this.effects = new FixedEffects(problem.fixedEffects(), problem.weights());
    this.covariance = new ResidualCovariance(problem, effects);
    this.rootWeights = Vectors.map(problem.weights(), Math::sqrt);
    this.weighted = Arrays.stream(rootWeights).anyMatch(root -> root != 1);
  }

  public static LinearFit fit(LinearProblem problem) {
    return new LinearRegression(problem).fit();
  }

  private LinearFit fit() {
    double[] y = prepare(problem.outcome());
    Basis exogenous = extend(Basis.of(Columns.none(y.length)), problem.exogenous());
    Basis regressors = extend(exogenous, problem.endogenous());
    Basis instruments = extend(exogenous, problem.instruments());
    Columns excluded = instruments.columns().range(exogenous.rank(), instruments.rank());
    Columns endogenous = regressors.columns().range(exogenous.rank(), regressors.rank());

    Columns predicted = project(endogenous, excluded);
    double[][] bread = new double[regressors.rank()][regressors.rank()];
    Matrices.addBlock(bread, 0, 0, Matrices.identity(exogenous.rank()));
    Matrices.addBlock(bread, exogenous.rank(), exogenous.rank(), inverseGram(predicted));
    Columns fitted = exogenous.columns().append(predicted);
    double[] coordinates = Matrices.times(bread, fitted.transposeTimes(y));
    double[] residuals = Vectors.plus(y, -1, regressors.columns().times(coordinates));
    // One refinement recovers the digits lost when the outcome's mean dwarfs its variation.
    double[] correction = Matrices.times(bread, fitted.transposeTimes(residuals));
    Vectors.addTo(coordinates, 1, correction);
    Vectors.addTo(residuals, -1, regressors.columns().times(correction));

    int residualDf = covariance.residualDf(regressors.rank());
    int offset = problem.exogenous().width();
    return new LinearFit(
        regressors.kept(),
        regressors.toCoefficients(coordinates),
        Matrices.sandwich(
            regressors.transform(), covariance.of(regressors.columns(), fitted, bread, residuals)),
        Vectors.generate(regressors.rank(), regressors::independence),
        residualDf,
        problem.clusters().isEmpty() ? residualDf : Sandwich.fewest(problem.clusters()) - 1,
        Vectors.dot(residuals, residuals),
        IntStream.of(instruments.dropped()).filter(j -> j >= offset).map(j -> j - offset).toArray(),
        firstStages(exogenous, regressors, instruments));
  }

  private double[] prepare(double[] variable) {
    double[] within = effects.remove(variable);
    return weighted ? Vectors.product(within, rootWeights) : within;
  }

  private Basis extend(Basis basis, Columns more) {
    double[] noise = new double[more.width()];
    if (!problem.fixedEffects().isEmpty()) {
      double[] weights = problem.weights();
      Arrays.setAll(
          noise,
          j ->
              Vectors.norm(rootWeights)
                  * (ABSORPTION_ERROR * Vectors.deviation(more.get(j), weights)
                      + 1e-13 * Math.abs(Vectors.mean(more.get(j), weights))));
    }
    return basis.extend(more.map(this::prepare), noise);
  }

  private static Columns project(Columns variables, Columns orthonormal) {
    return variables.map(variable -> orthonormal.times(orthonormal.transposeTimes(variable)));
  }

  private static double[][] inverseGram(Columns predicted) {
    double[][] gram = predicted.gram(Vectors.constant(predicted.rows(), 1));
    return Cholesky.of(gram)
        .filter(factor -> IntStream.range(0, gram.length).allMatch(j -> gram[j][j] > UNIDENTIFIED))
        .orElseThrow(
            () ->
                new EstimationException(
                    "The instruments do not identify the equation. Each endogenous regressor needs an"
                        + " excluded instrument that moves it and is not collinear with the controls."))
        .inverse();
  }

  private List<LinearFit.FirstStage> firstStages(
      Basis exogenous, Basis regressors, Basis instruments) {
    int offset = problem.exogenous().width();
    int[] kept =
        IntStream.of(regressors.kept()).filter(j -> j >= offset).map(j -> j - offset).toArray();
    Columns endogenous = problem.endogenous().select(kept).map(x -> exogenous.residual(prepare(x)));
    Columns excluded = instruments.columns().range(exogenous.rank(), instruments.rank());
    List<LinearFit.FirstStage> stages = new ArrayList<>();
    for (int j = 0; j < kept.length; j++) {
      double[] own = endogenous.get(j);
      Columns others =
          Basis.of(endogenous.range(0, j).append(endogenous.range(j + 1, kept.length))).columns();
      Columns predicted = project(others, excluded);
      double[] net =
          Vectors.plus(
              own,
              -1,
              others.times(Matrices.times(inverseGram(predicted), predicted.transposeTimes(own))));
      double[] explained = excluded.transposeTimes(own);
      double wald = wald(own, instruments, exogenous.rank());
      double conditional = kept.length == 1 ? wald : wald(net, instruments, exogenous.rank());
      stages.add(
          new LinearFit.FirstStage(
              wald / excluded.width(),
              conditional / (excluded.width() - others.width()),
              excluded.width(),
              Vectors.dot(explained, explained) / Vectors.dot(own, own)));
    }
    return stages;
  }

  private double wald(double[] variable, Basis instruments, int firstExcluded) {
    Columns z = instruments.columns();
    double[][] spread =
        covariance.of(z, z, Matrices.identity(z.width()), instruments.residual(variable));
    return WaldTest.of(
            z.transposeTimes(variable), spread, IntStream.range(firstExcluded, z.width()).toArray())
        .statistic();
  }
}
