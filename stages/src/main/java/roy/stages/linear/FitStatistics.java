package roy.stages.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;

/** How well a linear equation fits, and the means of its outcome that a table's last rows give. */
public final class FitStatistics {
  /** The outcome's mean where a 0/1 regressor or instrument is zero, under that term's name. */
  public static final String CONTROL_MEAN = "control_mean";

  private static final int MOST_MEANS = 12;

  private FitStatistics() {}

  static void put(Estimates estimates, LinearEquation equation, FitRegression stage) {
    LinearFit fit = equation.fit();
    LinearProblem problem = equation.model().problem();
    double[] y = problem.outcome();
    double[] weights = problem.weights();
    int n = y.length;
    double mean = Vectors.mean(y, weights);
    double centre = stage.hasConstant() ? mean : 0;
    double total =
        Vectors.dot(weights, Vectors.map(y, value -> (value - centre) * (value - centre)));
    double unexplained = fit.weightedSquares() / total;
    estimates
        .put(FitRegression.FIT, "n", n)
        .put(FitRegression.FIT, "r2", 1 - unexplained)
        .put(FitRegression.FIT, "sigma", Math.sqrt(fit.weightedSquares() / fit.residualDf()))
        .put(FitRegression.FIT, "df", fit.testDf());
    if (stage.formula().endogenous().isEmpty()) {
      double logWeights =
          stage.survey().weights().isEmpty()
              ? 0
              : Vectors.sum(Vectors.map(weights, StrictMath::log));
      estimates.put(
          FitRegression.FIT,
          "loglik",
          (logWeights - n * (StrictMath.log(2 * Math.PI * fit.weightedSquares() / n) + 1)) / 2);
    }
    estimates.putStatistic(
        FitRegression.FIT,
        "adjusted_r2",
        1 - unexplained * (n - (stage.hasConstant() ? 1 : 0)) / fit.residualDf());
    if (!problem.fixedEffects().isEmpty()) {
      estimates.putStatistic(
          FitRegression.FIT,
          "within_r2",
          1 - fit.weightedSquares() / equation.model().withinSquares());
    }
    putMeans(estimates, equation.sample().table(), stage.formula(), y, weights);
  }

  public static void putMeans(
      Estimates estimates, Table table, Formula formula, double[] y, double[] weights) {
    estimates.putStatistic(FitRegression.FIT, "outcome_mean", Vectors.mean(y, weights));
    Stream.of(formula.endogenous(), formula.instruments(), formula.regressors())
        .flatMap(List::stream)
        .filter(term -> term.atoms().size() == 1 && !term.atoms().get(0).isFactor(table))
        .limit(MOST_MEANS)
        .forEach(
            term -> {
              double[] x = term.atoms().get(0).values(table);
              if (Arrays.stream(x).allMatch(value -> value == 0 || value == 1)
                  && Vectors.min(x) < Vectors.max(x)) {
                estimates.putStatistic(
                    CONTROL_MEAN,
                    term.name(),
                    Vectors.mean(
                        y, Vectors.generate(x.length, row -> weights[row] * (1 - x[row]))));
              }
            });
  }
}
