package roy.econometrics.factor;

import java.util.Arrays;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * Draws what is not seen of each person: the values behind discrete and censored variables, and the
 * factors.
 */
final class LatentStep {
  private LatentStep() {}

  /** Truncated normals, as in Albert and Chib (1993). */
  static void drawIndices(Block block, FactorParameters parameters, RandomStream random) {
    FactorModel model = parameters.model();
    for (int e : block.equations) {
      Response response = model.equation(e).response();
      if (!response.isLatent()) {
        continue;
      }
      double[] mean = block.predicted(e, parameters);
      double[] index = block.responses[e];
      if (e == model.index() && parameters.thresholds.length > 0) {
        double[][] limits = parameters.limits(block.covariates);
        for (int i = 0; i < index.length; i++) {
          index[i] =
              mean[i]
                  + Variates.between(
                      random,
                      limits[block.level][i] - mean[i],
                      limits[block.level + 1][i] - mean[i]);
        }
      } else if (response.cuts() != 1) {
        drawWithin(block, e, mean, parameters, random);
      } else {
        boolean choice = e == model.index();
        for (int i = 0; i < index.length; i++) {
          double sign = 2 * (choice ? block.level : block.seen[e][i]) - 1;
          index[i] = mean[i] + sign * Variates.above(random, -sign * mean[i]);
        }
      }
    }
  }

  private static void drawWithin(
      Block block, int e, double[] mean, FactorParameters parameters, RandomStream random) {
    Response response = parameters.model().equation(e).response();
    double deviation = Math.sqrt(parameters.variances[e]);
    double[] seen = block.seen[e];
    for (int i = 0; i < seen.length; i++) {
      if (response.hides(seen[i])) {
        block.responses[e][i] =
            mean[i]
                + deviation
                    * Variates.between(
                        random,
                        (response.low(seen[i], parameters.cuts[e]) - mean[i]) / deviation,
                        (response.high(seen[i], parameters.cuts[e]) - mean[i]) / deviation);
      }
    }
  }

  /** All of a person's factors at once, where the paper draws one at a time. */
  static void drawFactors(Block block, FactorParameters parameters, RandomStream random) {
    double[][] information = FactorPosterior.information(parameters, block.equations);
    double[][] signals = FactorPosterior.signals(parameters, block, block.equations);
    FactorPosterior[] posteriors = new FactorPosterior[parameters.model().combinations()];
    int[] combinations = block.combinations(parameters.model());
    for (int combination : combinations) {
      if (posteriors[combination] == null) {
        posteriors[combination] = new FactorPosterior(information, parameters.factors, combination);
      }
    }
    // Row k of the root gives u_k, which with its noise adds to the factors up to k.
    int n = block.size();
    double[] u = new double[n];
    for (int k = 0; k < signals.length; k++) {
      for (int i = 0; i < n; i++) {
        u[i] = Variates.normal(random);
      }
      Arrays.fill(block.factors[k], 0);
      if (parameters.means[k].length > 0) {
        Vectors.addTo(block.factors[k], 1, parameters.factorMeans(k, block.covariates));
      }
      double[][] entries = new double[k + 1][posteriors.length];
      double[] pulls = new double[posteriors.length];
      for (int c = 0; c < posteriors.length; c++) {
        for (int m = 0; m <= k && posteriors[c] != null; m++) {
          entries[m][c] = posteriors[c].root[k][m];
          pulls[c] += entries[m][c] * posteriors[c].pull[m];
        }
      }
      for (int i = 0; i < n; i++) {
        u[i] += pulls[combinations[i]];
      }
      for (int m = 0; m <= k; m++) {
        addProducts(u, entries[m], combinations, signals[m]);
      }
      for (int m = 0; m <= k; m++) {
        addProducts(block.factors[m], entries[m], combinations, u);
      }
    }
  }

  private static void addProducts(
      double[] target, double[] byCombination, int[] combinations, double[] values) {
    for (int i = 0; i < target.length; i++) {
      target[i] += byCombination[combinations[i]] * values[i];
    }
  }
}
