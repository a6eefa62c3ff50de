package roy.econometrics.regression;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.Sandwich;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Span;
import roy.econometrics.linalg.Vectors;

/**
 * The covariance of sums of residuals times orthonormal columns, under a problem's kind of standard
 * errors.
 */
final class ResidualCovariance {

  private final LinearProblem problem;
  private final Inference inference;
  private final FixedEffects effects;
  private final int absorbed;
  private final int absorbedAcrossClusters;

  ResidualCovariance(LinearProblem problem, FixedEffects effects) {
    this.problem = problem;
    this.inference = problem.inference();
    this.effects = effects;
    this.absorbed = effects.levelCount() + effects.slopeCount();
    // Effects within clusters cost no degrees of freedom (Cameron and Miller 2015, section III.B).
    List<Groups> across =
        problem.fixedEffects().stream()
            .filter(set -> inference.clusters().stream().noneMatch(set::isNestedIn))
            .toList();
    this.absorbedAcrossClusters =
        inference.correction() == Inference.Correction.FULL
                || across.size() == problem.fixedEffects().size()
            ? absorbed
            : Math.max(FixedEffects.parameters(across), Math.min(absorbed, 1))
                + effects.slopeCount();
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

  int testDf(int regressors) {
    return inference.clusters().isEmpty()
        ? residualDf(regressors)
        : Sandwich.fewest(inference.clusters()) - 1;
  }

  /** Robust, or clustered, and without any correction. */
  double[][] raw(Span span, double[] residuals) {
    int groups = Sandwich.fewest(inference.clusters());
    return Matrices.scaled(
        span.form(x -> Sandwich.meat(x, residuals, inference.clusters())),
        groups == 0 ? 1 : (groups - 1.0) / groups);
  }

  /** For the residuals of a least-squares fit on the span itself. */
  double[][] of(Span span, double[] residuals) {
    return of(span, residuals, span.rank(), () -> List.of(span.columns(), span.columns()));
  }

  /**
   * For the residuals of any fit.
   *
   * @param hat two sets of columns A and B, such that AB' maps the outcome to its fit
   */
  double[][] of(Span span, double[] residuals, int regressors, Supplier<List<Columns>> hat) {
    double n = residuals.length;
    double df = residualDf(regressors);
    if (inference.isClassical()) {
      return Matrices.diagonal(
          Vectors.constant(span.rank(), Vectors.dot(residuals, residuals) / df));
    }
    if (!inference.clusters().isEmpty()) {
      int groups = Sandwich.fewest(inference.clusters());
      return switch (inference.correction()) {
        case NONE -> raw(span, residuals);
        case CR2 ->
            raw(
                span,
                new BellMcCaffrey(problem, effects, hat.get().get(0))
                    .adjusted(List.of(residuals))
                    .get(0));
        default ->
            Matrices.scaled(
                raw(span, residuals),
                groups / (groups - 1.0) * (n - 1) / (n - regressors - absorbedAcrossClusters));
      };
    }
    return switch (inference.kind()) {
      case HC1 -> Matrices.scaled(raw(span, residuals), n / df);
      case HC2 ->
          raw(
              span,
              Vectors.product(
                  residuals, Vectors.map(leverage(hat.get()), h -> 1 / Math.sqrt(1 - h))));
      case HC3 ->
          raw(span, Vectors.product(residuals, Vectors.map(leverage(hat.get()), h -> 1 / (1 - h))));
      default -> raw(span, residuals);
    };
  }

  private double[] leverage(List<Columns> hat) {
    double[] leverage = effects.leverage();
    for (int j = 0; j < hat.get(0).width(); j++) {
      Vectors.addProduct(leverage, hat.get(0).get(j), hat.get(1).get(j));
    }
    if (Vectors.max(leverage) > 1 - 1e-10) {
      throw new EstimationException(
          "A row has a leverage of one, as when a dummy marks it alone, so HC2 and HC3 are not defined. Use HC1, or leave the row out.");
    }
    return leverage;
  }

  /**
   * What Moulton's (1986) formula multiplies a classical error by, given its regressor net of the
   * others.
   */
  double moulton(double[] regressor, double[] residuals, int regressors) {
    Groups clusters = inference.clusters().get(0);
    double[] sizes = clusters.sums(Vectors.constant(residuals.length, 1));
    double mean = (double) residuals.length / sizes.length;
    double spread = (Vectors.dot(sizes, sizes) - sizes.length * mean * mean) / (sizes.length - 1);
    ToDoubleBiFunction<double[], Integer> correlation =
        (values, df) -> {
          double[] sums = clusters.sums(values);
          return (Vectors.dot(sums, sums) / Vectors.dot(values, values) - 1)
              * df
              / Math.max(1, Vectors.dot(sizes, sizes) - residuals.length);
        };
    return Math.sqrt(
        1
            + (spread / mean + mean - 1)
                * correlation.applyAsDouble(residuals, residualDf(regressors))
                * correlation.applyAsDouble(regressor, residualDf(regressors) - 1));
  }
}
