package roy.stages.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Term;

/** How well a linear equation fits, and the means of its outcome that a table's last rows give. */
public final class FitStatistics {
  /**
   * The outcome's mean in the control group. With _TERM after it, that is where a 0/1 regressor or
   * instrument is zero.
   */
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
    double total = Vectors.squaresAbout(centre, y, weights);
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
    putMeans(estimates, equation.sample().table(), stage.formula(), stage.arms(), y, weights);
  }

  /**
   * The terms of interest, if the control group is more than one dummy's zero. Naming a single
   * dummy then changes no stage.
   */
  public static List<String> arms(List<String> interest) {
    return interest.size() > 1
            || interest.stream().anyMatch(term -> term.contains("::") || term.contains("factor("))
        ? interest
        : List.of();
  }

  /** Where every 0/1 term among the arms is zero, and a factor among them has its base level. */
  private static void putControlMean(
      Estimates estimates,
      Table table,
      Formula formula,
      List<String> arms,
      double[] y,
      double[] weights) {
    double[] inControl = weights;
    for (Term term :
        Stream.concat(formula.endogenous().stream(), formula.regressors().stream())
            .filter(own -> own.atoms().size() == 1)
            .toList()) {
      Design design = Design.of(List.of(term), List.of(), true, table);
      if (design.names().stream()
          .map(Term::spelling)
          .anyMatch(name -> arms.stream().map(Term::spelling).anyMatch(name::equals))) {
        for (double[] x : design.evaluate(table).list()) {
          inControl =
              isDummy(x) ? Vectors.plus(inControl, -1, Vectors.product(inControl, x)) : inControl;
        }
      }
    }
    if (Vectors.sum(inControl) > 0 && !Arrays.equals(inControl, weights)) {
      estimates.putStatistic(FitRegression.FIT, CONTROL_MEAN, Vectors.mean(y, inControl));
    }
  }

  private static boolean isDummy(double[] x) {
    return Arrays.stream(x).allMatch(value -> value == 0 || value == 1)
        && Vectors.min(x) < Vectors.max(x);
  }

  public static void putMeans(
      Estimates estimates,
      Table table,
      Formula formula,
      List<String> arms,
      double[] y,
      double[] weights) {
    if (!arms.isEmpty()) {
      putControlMean(estimates, table, formula, arms, y, weights);
    }
    estimates.putStatistic(FitRegression.FIT, "outcome_mean", Vectors.mean(y, weights));
    Stream.of(formula.endogenous(), formula.instruments(), formula.regressors())
        .flatMap(List::stream)
        .filter(term -> term.atoms().size() == 1 && !term.atoms().get(0).isFactor(table))
        .limit(MOST_MEANS)
        .forEach(
            term -> {
              double[] x = term.atoms().get(0).values(table);
              if (isDummy(x)) {
                estimates.putStatistic(
                    FitRegression.FIT,
                    CONTROL_MEAN + "_" + term.name(),
                    Vectors.mean(
                        y, Vectors.generate(x.length, row -> weights[row] * (1 - x[row]))));
              }
            });
  }
}
