package roy.econometrics.regression;

import java.util.List;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** The covariance of least-squares coordinates under a problem's choice of standard errors. */
final class ResidualCovariance {
  private final LinearProblem problem;
  private final FixedEffects effects;
  private final int absorbed;
  private final int absorbedAcrossClusters;

  ResidualCovariance(LinearProblem problem, FixedEffects effects) {
    this.problem = problem;
    this.effects = effects;
    this.absorbed = FixedEffects.parameters(problem.fixedEffects());
    // Effects within clusters cost no degrees of freedom (Cameron and Miller 2015, section III.B).
    List<Groups> across =
        problem.fixedEffects().stream()
            .filter(set -> problem.clusters().stream().noneMatch(set::isNestedIn))
            .toList();
    this.absorbedAcrossClusters = Math.max(FixedEffects.parameters(across), Math.min(absorbed, 1));
  }

  int residualDf(int regressors) {
    int df = problem.outcome().length - regressors - absorbed;
    if (df < 1) {
      throw new EstimationException(
          "There are %d rows for %d parameters, which leaves nothing to measure the error by.",
          problem.outcome().length, regressors + absorbed);
    }
    return df;
  }

  /**
   * The covariance of the coordinates on {@code actual}.
   *
   * @param fitted the regressors as the instruments predict them
   * @param bread the inverse of their cross-product
   */
  double[][] of(Columns actual, Columns fitted, double[][] bread, double[] residuals) {
    double n = residuals.length;
    double df = residualDf(fitted.width());
    if (!problem.clusters().isEmpty()) {
      double small = (n - 1) / (n - fitted.width() - absorbedAcrossClusters);
      return Matrices.sandwich(
          bread, Matrices.scaled(Sandwich.meat(fitted, residuals, problem.clusters()), small));
    }
    if (problem.vcov() == Vcov.CLASSICAL) {
      return Matrices.scaled(bread, Vectors.dot(residuals, residuals) / df);
    }
    double[] adjusted =
        switch (problem.vcov()) {
          case CLASSICAL, HC0 -> residuals;
          case HC1 -> Vectors.scaled(residuals, Math.sqrt(n / df));
          case HC2 ->
              Vectors.product(
                  residuals,
                  Vectors.map(leverage(actual, fitted, bread), h -> 1 / Math.sqrt(1 - h)));
          case HC3 ->
              Vectors.product(
                  residuals, Vectors.map(leverage(actual, fitted, bread), h -> 1 / (1 - h)));
        };
    return Matrices.sandwich(bread, Sandwich.meat(fitted, adjusted, List.of()));
  }

  /** The diagonal of the matrix that maps the outcome to its fitted values. */
  private double[] leverage(Columns actual, Columns fitted, double[][] bread) {
    double[] leverage = effects.leverage();
    for (int j = 0; j < actual.width(); j++) {
      Vectors.addTo(leverage, 1, Vectors.product(actual.get(j), fitted.times(bread[j])));
    }
    if (Vectors.max(leverage) > 1 - 1e-10) {
      throw new EstimationException(
          "A row has a leverage of one, as when a dummy marks it alone, so HC2 and HC3 are not defined."
              + " Use HC1, or leave the row out.");
    }
    return leverage;
  }
}
