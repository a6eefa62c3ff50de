package roy.econometrics.factor;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.RandomWalk;
import roy.econometrics.random.RandomStream;

/**
 * Moves the thresholds of an ordered choice, with the index integrated out (Cowles 1996). Given the
 * index, as in equation 29, a threshold could move only across the gap between two people.
 */
final class ThresholdStep {
  private static final int STEPS = 2;

  private final List<Block> blocks;
  private final Priors priors;
  private final RandomWalk walk;

  ThresholdStep(FactorModel model, FactorData data, List<Block> blocks, Priors priors) {
    this.blocks = blocks;
    this.priors = priors;
    walk =
        new RandomWalk(
            model.choice().stream()
                .flatMap(choice -> Stream.of(choice.thresholds()))
                .flatMapToInt(IntStream::of)
                .mapToDouble(j -> 1.5 / Vectors.norm(data.covariates().get(j)))
                .toArray());
  }

  void draw(FactorParameters parameters, boolean tune, RandomStream random) {
    if (parameters.thresholds.length > 0) {
      Choice choice = parameters.model().choice().orElseThrow();
      List<double[]> means =
          blocks.stream()
              .map(block -> block.predicted(parameters.model().index(), parameters))
              .toList();
      parameters.thresholds =
          walk.walk(
              at -> logDensity(choice, at, means), parameters.thresholds, STEPS, tune, random);
    }
  }

  private double logDensity(Choice choice, double[] thresholds, List<double[]> means) {
    double sum = -0.5 * Vectors.dot(thresholds, Matrices.times(priors.thresholds(), thresholds));
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      double[][] limits = choice.limits(thresholds, block.covariates::get, block.size());
      if (!Choice.areOrdered(limits)) {
        return Double.NEGATIVE_INFINITY;
      }
      double[] mean = means.get(b);
      for (int i = 0; i < mean.length; i++) {
        sum +=
            block.weights[i]
                * Elementary.log(
                    StandardNormal.between(
                        limits[block.level][i] - mean[i], limits[block.level + 1][i] - mean[i]));
      }
    }
    return sum;
  }
}
