package roy.econometrics.regression;

import java.util.List;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * A linear equation to estimate: by least squares without endogenous regressors, and otherwise with
 * instruments.
 *
 * @param exogenous with the intercept, if there is one
 * @param instruments the excluded ones
 */
public record LinearProblem(
    double[] outcome,
    Columns exogenous,
    Columns endogenous,
    Columns instruments,
    double[] weights,
    List<Groups> fixedEffects,
    Inference inference) {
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
        new Inference(vcov, List.of(), Inference.Correction.NESTED));
  }

  public LinearProblem instrumenting(Columns regressors, Columns excluded) {
    return new LinearProblem(
        outcome, exogenous, regressors, excluded, weights, fixedEffects, inference);
  }

  /** Clusters, if there are any, replace any kind of errors but Moulton's. */
  public LinearProblem sampled(double[] rowWeights, List<Groups> clusters) {
    return new LinearProblem(
        outcome,
        exogenous,
        endogenous,
        instruments,
        rowWeights,
        fixedEffects,
        new Inference(inference.kind(), clusters, inference.correction()));
  }

  public LinearProblem corrected(Inference.Correction correction) {
    return new LinearProblem(
        outcome,
        exogenous,
        endogenous,
        instruments,
        weights,
        fixedEffects,
        new Inference(inference.kind(), inference.clusters(), correction));
  }

  public LinearProblem absorbing(List<Groups> sets) {
    return new LinearProblem(outcome, exogenous, endogenous, instruments, weights, sets, inference);
  }
}
