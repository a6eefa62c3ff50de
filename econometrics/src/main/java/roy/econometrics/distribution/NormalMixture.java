package roy.econometrics.distribution;

import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/** A mixture of normal distributions. */
public record NormalMixture(double[] weights, double[] means, double[] variances) {
  private static final int GRID = 2000;

  public static NormalMixture normal(double variance) {
    return new NormalMixture(new double[] {1}, new double[] {0}, new double[] {variance});
  }

  public int components() {
    return weights.length;
  }

  public double mean() {
    return Vectors.dot(weights, means);
  }

  public double variance() {
    double mean = mean();
    return Vectors.dot(
        weights,
        Vectors.generate(components(), j -> variances[j] + (means[j] - mean) * (means[j] - mean)));
  }

  public double skewness() {
    double[] offsets = centred().means;
    double third =
        Vectors.dot(
            weights,
            Vectors.generate(
                components(), j -> offsets[j] * (offsets[j] * offsets[j] + 3 * variances[j])));
    return third / (variance() * Math.sqrt(variance()));
  }

  /** The same shape with a mean of zero. */
  public NormalMixture centred() {
    double mean = mean();
    return new NormalMixture(weights, Vectors.map(means, m -> m - mean), variances);
  }

  /** The distribution of a multiple of the variable. */
  public NormalMixture times(double factor) {
    return new NormalMixture(
        weights, Vectors.scaled(means, factor), Vectors.scaled(variances, factor * factor));
  }

  public double density(double x) {
    double sum = 0;
    for (int j = 0; j < components(); j++) {
      double sd = Math.sqrt(variances[j]);
      sum += weights[j] * StandardNormal.density((x - means[j]) / sd) / sd;
    }
    return sum;
  }

  public double cdf(double x) {
    double sum = 0;
    for (int j = 0; j < components(); j++) {
      sum += weights[j] * StandardNormal.cdf((x - means[j]) / Math.sqrt(variances[j]));
    }
    return sum;
  }

  /** E exp(tX). */
  public double momentGenerating(double t) {
    return Vectors.dot(
        weights,
        Vectors.generate(
            components(), j -> Elementary.exp(t * means[j] + t * t * variances[j] / 2)));
  }

  /** The quantiles at (i + ½) / count, from the distribution function on a fine grid. */
  public double[] evenQuantiles(int count) {
    double[] reach = Vectors.map(variances, variance -> 6.5 * Math.sqrt(variance));
    double[] grid =
        Vectors.grid(
            Vectors.min(Vectors.plus(means, -1, reach)),
            Vectors.max(Vectors.plus(means, 1, reach)),
            GRID);
    double[] below = Vectors.map(grid, this::cdf);
    double[] quantiles = new double[count];
    int cell = 1;
    for (int i = 0; i < count; i++) {
      double p = (i + 0.5) / count;
      while (cell < GRID - 1 && below[cell] < p) {
        cell++;
      }
      quantiles[i] =
          grid[cell] - (grid[1] - grid[0]) * (below[cell] - p) / (below[cell] - below[cell - 1]);
    }
    return quantiles;
  }

  /** The distribution of the sum with an independent variable. */
  public NormalMixture plus(NormalMixture other) {
    int own = components();
    int size = own * other.components();
    return new NormalMixture(
        Vectors.generate(size, j -> weights[j % own] * other.weights[j / own]),
        Vectors.generate(size, j -> means[j % own] + other.means[j / own]),
        Vectors.generate(size, j -> variances[j % own] + other.variances[j / own]));
  }
}
