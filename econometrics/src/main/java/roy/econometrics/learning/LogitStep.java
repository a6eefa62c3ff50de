package roy.econometrics.learning;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Bfgs;
import roy.econometrics.optimize.Objective;
import roy.econometrics.optimize.Objectives;

/**
 * The M-step of one logit: a single Newton step, with second derivatives that are kept until they
 * are asked to be taken again. Its fixed point is that of a full M-step.
 */
final class LogitStep {
  final LogitRows rows;
  private final ConditionalLogit logit;
  private final double[] precisions;

  private @Nullable Semidefinite solver;
  private ConditionalLogit.@Nullable Probabilities latest;

  LogitStep(LogitRows rows, Function<LogitColumns, ConditionalLogit> logit, double[] precisions) {
    this.rows = rows;
    this.logit = logit.apply(rows.x);
    this.precisions = precisions;
  }

  /** Adds each case's log-likelihood under the beliefs of the last pass. */
  void expect(double[] coefficients, double[] byCase) {
    latest = logit.at(coefficients);
    double[] logs = latest.logLikelihoods(rows.shares);
    for (int row = 0; row < logs.length; row++) {
      byCase[rows.cases[row]] += logs[row];
    }
  }

  double penalty(double[] coefficients) {
    return Objectives.ridge(precisions).at(coefficients).value();
  }

  /** From the coefficients of the last {@link #expect}. */
  double[] step(double[] coefficients, double[] caseWeights, boolean refresh) {
    ConditionalLogit.Probabilities probabilities = requireNonNull(latest);
    double[] weights = Vectors.take(caseWeights, rows.cases);
    if (refresh || solver == null) {
      double[][] information =
          Matrices.plus(probabilities.information(weights), 1, Matrices.diagonal(precisions));
      solver = new Semidefinite(information);
    }
    double[] gradient =
        Vectors.plus(
            probabilities.gradient(rows.shares, weights),
            -1,
            Vectors.product(precisions, coefficients));
    return Vectors.plus(coefficients, 1, solver.solve(gradient));
  }

  /** The full M-step. */
  double[] maximise(double[] coefficients, double[] caseWeights) {
    Objective likelihood = logit.likelihood(rows.shares, Vectors.take(caseWeights, rows.cases));
    return Bfgs.approach(
        Objectives.sum(List.of(likelihood, Objectives.ridge(precisions))), coefficients, 0.5);
  }

  /**
   * A change of the coefficients, in units in which it has the length that the likelihood gives it.
   */
  double[] standardise(double[] change) {
    return Matrices.times(Matrices.transpose(requireNonNull(solver).root()), change);
  }

  /** After a {@link #step}. */
  double[] variances() {
    return Vectors.generate(
        precisions.length,
        j -> requireNonNull(solver).solve(Matrices.identity(precisions.length)[j])[j]);
  }
}
