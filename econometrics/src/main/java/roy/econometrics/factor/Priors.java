package roy.econometrics.factor;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;

/**
 * Proper, weak priors that do not depend on the units of any variable. Nor do they depend on the
 * origin of any, if the covariates of the thresholds and of the factors' means are centred.
 *
 * @param deviations each equation's spread about its covariates, which sets its scale
 * @param centres each equation's mean, which is that of its intercept
 * @param coefficients each equation's prior precision of its covariates' coefficients
 * @param means the same for each factor's mean
 * @param factorDeviations each factor's scale
 * @param loadingSpread the prior deviation of a loading, between those two scales
 * @param gainDeviation the scale of the gain, and so of the cost
 */
record Priors(
    double[] deviations,
    double[] centres,
    double[][][] coefficients,
    double[][][] means,
    double[] factorDeviations,
    double loadingSpread,
    double[][] thresholds,
    double gainDeviation) {
  /** Each component's count in the Dirichlet prior, large enough to keep it from emptying. */
  static final double COMPONENT_COUNT = 4;

  /** The shape of the gamma prior on the precision of the cost's shock. */
  static final double COST_SHAPE = 2;

  /** The precision of the half-normal prior on the distance between two cuts. */
  static final double WIDTH_PRECISION = 1.0 / 9;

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
    if (model.hasCost()) {
      coefficients[model.index()] =
          ofProjection(
              coefficients[model.index()], model.choice().orElseThrow().covariates().length);
    }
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
    double[][][] means =
        IntStream.range(0, factors.length)
            .mapToObj(
                k ->
                    Matrices.scaled(
                        Matrices.select(moments, model.mean(k)), 1 / (factors[k] * factors[k])))
            .toArray(double[][][]::new);
    return new Priors(
        deviations, centres, coefficients, means, factors, loadingSpread, thresholds, gain);
  }

  /**
   * The tied coefficients of the choice follow from the outcomes, and the free ones must be able to
   * offset them. So the prior is on all that the index has in the span of the free covariates.
   */
  private static double[][] ofProjection(double[][] moments, int free) {
    Semidefinite solver = new Semidefinite(Arrays.copyOf(moments, free));
    double[][] across =
        Stream.of(moments).map(row -> Arrays.copyOf(row, free)).toArray(double[][]::new);
    return Stream.of(across)
        .map(row -> Matrices.times(across, solver.solve(row)))
        .toArray(double[][]::new);
  }

  /** Adds a multiple of what the tied covariates bring into that span to the free coefficients. */
  void offsetTies(FactorParameters parameters, double multiple) {
    FactorModel model = parameters.model();
    if (model.hasCost()) {
      int free = model.choice().orElseThrow().covariates().length;
      double[][] rows = Arrays.copyOf(coefficients[model.index()], free);
      double[] slopes = parameters.slopes[model.index()];
      double[] tied = Vectors.generate(rows[0].length, slot -> slot < free ? 0 : slopes[slot]);
      double[] brought = new Semidefinite(rows).solve(Matrices.times(rows, tied));
      for (int slot = 0; slot < free; slot++) {
        slopes[slot] += multiple * brought[slot];
      }
    }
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

  /** That of a mixture's means and variances. */
  double logDensity(int factor, NormalMixture mixture) {
    double sum = -0.5 * Vectors.dot(mixture.means(), mixture.means()) / meanVariance(factor);
    for (double variance : mixture.variances()) {
      sum += component(factor).logDensity(variance);
    }
    return sum;
  }

  /** In the coordinates of {@link Packing}, up to what the cuts and the mixtures' shapes add. */
  double logDensityWhenPacked(FactorParameters at) {
    FactorModel model = at.model();
    double sum = logNormal(thresholds, at.thresholds);
    for (int e = 0; e < at.slopes.length; e++) {
      double[] gaps = Arrays.copyOf(at.slopes[e], coefficients[e].length);
      gaps[0] -= centres[e];
      sum += logNormal(coefficients[e], gaps);
      for (int slot : model.free(e)) {
        sum -=
            slot < gaps.length
                ? 0
                : 0.5
                    * loadingPrecision(e, slot - gaps.length)
                    * at.slopes[e][slot]
                    * at.slopes[e][slot];
      }
      sum +=
          model.equation(e).binary()
              ? 0
              : shock(e).logDensity(at.variances[e]) + Elementary.log(at.variances[e]);
    }
    for (int k = 0; k < at.factors.length; k++) {
      sum +=
          logNormal(means[k], at.means[k])
              + logDensity(k, at.factors[k])
              + (3 * at.factors[k].components() - 1) * Elementary.log(at.factors[k].variance()) / 2;
    }
    return sum
        + (model.hasCost()
            ? 2 * COST_SHAPE * Elementary.log(at.costScale)
                - costRate() * at.costScale * at.costScale
            : 0);
  }

  private static double logNormal(double[][] precision, double[] gaps) {
    return -0.5 * Vectors.dot(gaps, Matrices.times(precision, gaps));
  }
}
