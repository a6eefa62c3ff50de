package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * Draws each person's component of a factor (Diebolt and Robert 1994), and then the mixture.
 *
 * <p>The prior of the means is normal, given that the mixture's mean is zero. That ties them to the
 * weights, so new weights are judged with the means integrated out, and the means follow.
 */
final class MixtureStep {
  private static final int WEIGHT_PROPOSALS = 3;
  private static final int WEIGHT_STEPS = 5;

  private final NormalMixture mixture;
  private final double priorVariance;
  private final double[] counts;
  private final double[] sums;
  private final double[] squares;

  private MixtureStep(NormalMixture mixture, double priorVariance) {
    this.mixture = mixture;
    this.priorVariance = priorVariance;
    counts = new double[mixture.components()];
    sums = new double[counts.length];
    squares = new double[counts.length];
  }

  static NormalMixture draw(
      int factor,
      List<Block> blocks,
      FactorParameters parameters,
      Priors priors,
      RandomStream random) {
    NormalMixture mixture = parameters.factors[factor];
    MixtureStep step = new MixtureStep(mixture, priors.meanVariance(factor));
    for (Block block : blocks) {
      double[] values = block.aboutMean(factor, parameters);
      if (mixture.components() > 1) {
        step.assign(values, block.components[factor], random);
      }
      step.tally(values, block.components[factor], block.weights);
    }
    return step.drawMixture(priors.component(factor), random);
  }

  private void assign(double[] values, int[] components, RandomStream random) {
    int last = counts.length - 1;
    double[] peaks =
        Vectors.generate(
            counts.length, j -> mixture.weights()[j] / Math.sqrt(mixture.variances()[j]));
    double[][] cumulative = new double[counts.length][values.length];
    for (int j = 0; j <= last; j++) {
      double mean = mixture.means()[j];
      double curvature = -0.5 / mixture.variances()[j];
      double[] own = cumulative[j];
      double[] before = cumulative[Math.max(0, j - 1)];
      for (int i = 0; i < values.length; i++) {
        own[i] =
            before[i]
                + peaks[j] * Elementary.exp(curvature * (values[i] - mean) * (values[i] - mean));
      }
    }
    double[] drawn = cumulative[last];
    for (int i = 0; i < values.length; i++) {
      drawn[i] *= random.uniform();
    }
    Arrays.fill(components, 0);
    for (int j = 0; j < last; j++) {
      double[] own = cumulative[j];
      for (int i = 0; i < values.length; i++) {
        // The sign bit counts without a branch, which would be mispredicted half the time.
        components[i] += (int) (Double.doubleToRawLongBits(own[i] - drawn[i]) >>> 63);
      }
    }
  }

  private void tally(double[] values, int[] components, double[] weights) {
    for (int i = 0; i < values.length; i++) {
      double weighted = weights[i] * values[i];
      counts[components[i]] += weights[i];
      sums[components[i]] += weighted;
      squares[components[i]] += weighted * values[i];
    }
  }

  private NormalMixture drawMixture(VariancePrior prior, RandomStream random) {
    int size = counts.length;
    double[] spread =
        Vectors.generate(size, j -> 1 / (counts[j] / mixture.variances()[j] + 1 / priorVariance));
    double[] centre = Vectors.generate(size, j -> spread[j] * sums[j] / mixture.variances()[j]);
    double[] weights = size == 1 ? mixture.weights() : drawWeights(centre, spread, random);
    double[] free =
        Vectors.generate(size, j -> centre[j] + Math.sqrt(spread[j]) * Variates.normal(random));
    double[] lean = Vectors.product(spread, weights);
    double[] means =
        size == 1
            ? new double[1]
            : Vectors.plus(free, -Vectors.dot(weights, free) / Vectors.dot(weights, lean), lean);
    double[] variances =
        Vectors.generate(
            size,
            j ->
                prior.update(
                    mixture.variances()[j],
                    counts[j],
                    Math.max(0, squares[j] - means[j] * (2 * sums[j] - counts[j] * means[j])),
                    random));
    return new NormalMixture(weights, means, variances);
  }

  /**
   * Proposals from the Dirichlet posterior, which ignores the mean of zero, are quick once a chain
   * has settled. From a start far off, in a large sample, none is ever accepted. So steps of a
   * random walk in the log weights follow.
   */
  private double[] drawWeights(double[] centre, double[] spread, RandomStream random) {
    double[] weights = mixture.weights();
    double[] shapes = Vectors.map(counts, count -> count + Priors.COMPONENT_COUNT);
    for (int step = 0; step < WEIGHT_PROPOSALS + WEIGHT_STEPS; step++) {
      boolean walks = step >= WEIGHT_PROPOSALS;
      double[] proposed =
          walks ? near(weights, shapes, random) : Variates.dirichlet(random, shapes);
      double logRatio =
          logEvidence(proposed, centre, spread) - logEvidence(weights, centre, spread);
      if (walks) {
        logRatio +=
            Vectors.dot(
                shapes, Vectors.plus(Elementary.log(proposed), -1, Elementary.log(weights)));
      }
      weights = Variates.accepts(random, logRatio) ? proposed : weights;
    }
    return weights;
  }

  private static double[] near(double[] weights, double[] shapes, RandomStream random) {
    double[] moved =
        Vectors.generate(
            weights.length,
            j -> weights[j] * Elementary.exp(Variates.normal(random) / Math.sqrt(shapes[j])));
    return Vectors.scaled(moved, 1 / Vectors.sum(moved));
  }

  /** The density of a mean of zero under the unrestricted posterior, over that under the prior. */
  private static double logEvidence(double[] weights, double[] centre, double[] spread) {
    double mean = Vectors.dot(weights, centre);
    double variance = Vectors.dot(weights, Vectors.product(weights, spread));
    return -0.5
        * (mean * mean / variance + Elementary.log(variance / Vectors.dot(weights, weights)));
  }
}
