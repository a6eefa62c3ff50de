package roy.econometrics.factor;

import java.util.function.Supplier;
import java.util.stream.Stream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Vectors;

/**
 * For each person, the derivatives of their log-likelihood by what enters it directly. Each is the
 * posterior mean of the derivative that they would have if their factors were seen (Fisher's
 * identity).
 */
final class PosteriorMoments {
  /**
   * By equation and person: by the equation's mean, its log variance, and the ends of its interval.
   */
  final double[][] byMean;

  final double[][] byLogVariance;
  final double[][] byLow;
  final double[][] byHigh;

  /** By equation, factor and person. */
  final double[][][] byLoading;

  /**
   * By factor, component and person: by the logarithm of its weight, its mean and its log variance.
   */
  final double[][][] byLogWeight;

  final double[][][] byComponentMean;
  final double[][][] byComponentVariance;

  private final FactorParameters parameters;

  PosteriorMoments(FactorParameters parameters, FactorData data) {
    this.parameters = parameters;
    int equations = parameters.slopes.length;
    int people = data.people();
    byMean = new double[equations][people];
    byLogVariance = new double[equations][people];
    byLow = new double[equations][people];
    byHigh = new double[equations][people];
    byLoading = new double[equations][parameters.factors.length][people];
    Supplier<double[][][]> byComponent =
        () ->
            Stream.of(parameters.factors)
                .map(factor -> new double[factor.components()][people])
                .toArray(double[][][]::new);
    byLogWeight = byComponent.get();
    byComponentMean = byComponent.get();
    byComponentVariance = byComponent.get();
    for (Block block : Block.byCensoring(parameters.model(), data)) {
      Evidence evidence = Evidence.of(block, parameters, e -> true);
      for (int i = 0; i < block.size(); i++) {
        Evidence.Grid grid = evidence.grid(i);
        for (int n = 0; n < grid.nodes().size(); n++) {
          if (grid.probabilities()[n] > 1e-10) {
            addEquations(
                evidence,
                i,
                block.people[i],
                grid.nodes().get(n).factors(),
                grid.probabilities()[n]);
            addComponents(block.people[i], grid.nodes().get(n), grid.probabilities()[n]);
          }
        }
      }
    }
    for (int k = 0; k < parameters.factors.length; k++) {
      double[] means = parameters.factorMeans(k, data.covariates());
      for (int e = 0; e < equations; e++) {
        Vectors.addProduct(byLoading[e][k], byMean[e], means);
      }
    }
  }

  private void addEquations(
      Evidence evidence, int row, int person, double[] factors, double probability) {
    for (int q = 0; q < evidence.continuous.length; q++) {
      int e = evidence.continuous[q];
      double shock = evidence.residuals[q][row];
      for (int k = 0; k < factors.length; k++) {
        shock -= parameters.loading(e, k) * factors[k];
      }
      double slope = shock / parameters.variances[e];
      addSlope(e, person, factors, probability * slope);
      byLogVariance[e][person] += probability * (shock * slope - 1) / 2;
    }
    for (Evidence.Interval interval : evidence.intervals) {
      int e = interval.equation();
      double mean = Vectors.dot(interval.loadings(), factors);
      NormalInterval event =
          NormalInterval.of(interval.low()[row] - mean, interval.high()[row] - mean);
      addSlope(
          e, person, factors, probability * event.slope() / Math.sqrt(parameters.variances[e]));
      byLogVariance[e][person] += probability * event.stretch() / 2;
      byLow[e][person] -= probability * event.atLow();
      byHigh[e][person] += probability * event.atHigh();
    }
  }

  private void addSlope(int e, int person, double[] factors, double slope) {
    byMean[e][person] += slope;
    for (int k = 0; k < factors.length; k++) {
      byLoading[e][k][person] += slope * factors[k];
    }
  }

  private void addComponents(int person, Evidence.Node node, double probability) {
    int rest = node.combination();
    for (int k = 0; k < parameters.factors.length; k++) {
      NormalMixture mixture = parameters.factors[k];
      int j = rest % mixture.components();
      rest /= mixture.components();
      double gap = node.factors()[k] - mixture.means()[j];
      double slope = gap / mixture.variances()[j];
      byLogWeight[k][j][person] += probability;
      byComponentMean[k][j][person] += probability * slope;
      byComponentVariance[k][j][person] += probability * (gap * slope - 1) / 2;
    }
  }
}
