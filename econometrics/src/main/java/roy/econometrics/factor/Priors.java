package roy.econometrics.factor;

import java.util.stream.IntStream;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * Proper, weak priors that do not depend on the units of any variable.
 *
 * @param deviations each equation's spread about its covariates, which sets its scale
 * @param centres each equation's mean, which is that of its intercept
 * @param coefficients each equation's prior precision of its covariates' coefficients
 * @param factorDeviations each factor's scale
 * @param loadingSpread the prior deviation of a loading, between those two scales
 * @param gainDeviation the scale of the gain, and so of the cost
 */
record Priors(
    double[] deviations,
    double[] centres,
    double[][][] coefficients,
    double[] factorDeviations,
    double loadingSpread,
    double[][] thresholds,
    double gainDeviation) {
  /** Each component's count in the Dirichlet prior, large enough to keep it from emptying. */
  static final double COMPONENT_COUNT = 4;

  /** The shape of the gamma prior on the precision of the cost's shock. */
  static final double COST_SHAPE = 2;

  /** The prior of the coefficients is worth one person in this many. */
  private static final double DILUTION = 100;

  private static final double LOADING_SPREAD = 3;

  static Priors weak(FactorModel model, FactorData data) {
    int count = model.equations().size();
    double[] deviations = Vectors.constant(count, 1);
    double[] centres = new double[count];
    for (int e = 0; e < count; e++) {
      Equation equation = model.equation(e);
      if (!equation.binary()) {
        int[] rows = data.rows(equation);
        double[] y = Vectors.take(data.values()[equation.variable()], rows);
        centres[e] = Vectors.sum(y) / rows.length;
        deviations[e] =
            Vectors.norm(
                    Basis.of(data.covariates().select(equation.covariates()).take(rows))
                        .residual(y))
                / Math.sqrt(rows.length);
      }
    }
    return of(model, data.covariates(), deviations, centres, DILUTION, LOADING_SPREAD);
  }

  static Priors of(
      FactorModel model,
      Columns covariates,
      double[] deviations,
      double[] centres,
      double dilution,
      double loadingSpread) {
    double[][] moments =
        covariates.gram(Vectors.constant(covariates.rows(), 1 / (dilution * covariates.rows())));
    double[][][] coefficients =
        IntStream.range(0, deviations.length)
            .mapToObj(
                e ->
                    Matrices.scaled(
                        Matrices.select(moments, model.equation(e).covariates()),
                        1 / (deviations[e] * deviations[e])))
            .toArray(double[][][]::new);
    int size = model.choice().map(Choice::thresholdCoefficients).orElse(0);
    double[][] thresholds = new double[size][size];
    int corner = 0;
    for (int[] threshold : model.choice().map(Choice::thresholds).orElse(new int[0][])) {
      Matrices.addBlock(thresholds, corner, corner, Matrices.select(moments, threshold));
      corner += threshold.length;
    }
    double[] factors =
        Vectors.generate(
            model.factors().size(),
            k ->
                deviations[model.anchor(k)]
                    / Math.abs(model.equation(model.anchor(k)).pattern()[k]));
    double gain =
        Vectors.norm(
            Vectors.generate(deviations.length, e -> model.equation(e).weight() * deviations[e]));
    return new Priors(deviations, centres, coefficients, factors, loadingSpread, thresholds, gain);
  }

  double loadingPrecision(int equation, int factor) {
    double root = factorDeviations[factor] / (loadingSpread * deviations[equation]);
    return root * root;
  }

  VariancePrior shock(int equation) {
    return VariancePrior.withMean(deviations[equation] * deviations[equation] / 2);
  }

  VariancePrior component(int factor) {
    return VariancePrior.withMean(meanVariance(factor) / 2);
  }

  /** The variance of a component's mean, before the mixture is held to a mean of zero. */
  double meanVariance(int factor) {
    return factorDeviations[factor] * factorDeviations[factor];
  }

  /** The rate of the gamma prior on the precision of the cost's shock. */
  double costRate() {
    return gainDeviation * gainDeviation / 2;
  }
}
