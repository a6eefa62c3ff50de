package roy.econometrics.regression;

import java.util.List;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * A linear equation to estimate: by least squares without endogenous regressors, and otherwise by
 * two-stage least squares.
 *
 * @param exogenous with the intercept, if there is one
 * @param instruments the excluded ones
 * @param clusters if there are any, they replace {@code vcov}
 */
public record LinearProblem(
    double[] outcome,
    Columns exogenous,
    Columns endogenous,
    Columns instruments,
    double[] weights,
    List<Groups> fixedEffects,
    Vcov vcov,
    List<Groups> clusters) {

  /** Unweighted least squares. */
  public static LinearProblem of(double[] outcome, Columns regressors, Vcov vcov) {
    Columns none = Columns.none(outcome.length);
    return new LinearProblem(
        outcome,
        regressors,
        none,
        none,
        Vectors.constant(outcome.length, 1),
        List.of(),
        vcov,
        List.of());
  }

  public LinearProblem instrumenting(Columns regressors, Columns excluded) {
    return new LinearProblem(
        outcome, exogenous, regressors, excluded, weights, fixedEffects, vcov, clusters);
  }

  public LinearProblem sampled(double[] rowWeights, List<Groups> rowClusters) {
    return new LinearProblem(
        outcome, exogenous, endogenous, instruments, rowWeights, fixedEffects, vcov, rowClusters);
  }

  public LinearProblem absorbing(List<Groups> sets) {
    return new LinearProblem(
        outcome, exogenous, endogenous, instruments, weights, sets, vcov, clusters);
  }
}
