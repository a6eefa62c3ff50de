package roy.econometrics.choice;

import java.util.Arrays;
import java.util.stream.IntStream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Likelihood;
import roy.econometrics.optimize.MaximumLikelihood;

/** Pr(level ≤ j) = Φ(cut j − x'β). Its parameters are β, and then the cuts. */
public final class OrderedProbit {
  private OrderedProbit() {}

  /** The regressors have no intercept. */
  public static MaximumLikelihood.Fit fit(Columns x, int[] levels, int count, double[] weights) {
    double[] shares = ConditionalLogit.shares(levels, count).means(weights);
    double[] cuts =
        Vectors.generate(
            count - 1, j -> StandardNormal.quantile(Vectors.sum(Arrays.copyOf(shares, j + 1))));
    return new MaximumLikelihood(likelihood(x, levels, count), weights)
        .fit(Vectors.concat(new double[x.width()], cuts), "The ordered probit");
  }

  static Likelihood likelihood(Columns x, int[] levels, int count) {
    return at -> {
      double[] index = x.times(at);
      double[] logs = new double[index.length];
      double[] slopes = new double[index.length];
      double[][] byCut = new double[count - 1][index.length];
      for (int i = 0; i < index.length; i++) {
        double low = cut(at, x.width(), levels[i] - 1) - index[i];
        double high = cut(at, x.width(), levels[i]) - index[i];
        double chance = StandardNormal.between(low, high);
        logs[i] = Elementary.log(chance);
        slopes[i] = (StandardNormal.density(low) - StandardNormal.density(high)) / chance;
        if (levels[i] > 0) {
          byCut[levels[i] - 1][i] = -StandardNormal.density(low) / chance;
        }
        if (levels[i] < count - 1) {
          byCut[levels[i]][i] = StandardNormal.density(high) / chance;
        }
      }
      return new Likelihood.Contributions(logs, x.scaleRows(slopes).append(Columns.of(byCut)));
    };
  }

  private static double cut(double[] parameters, int width, int j) {
    return j < 0
        ? Double.NEGATIVE_INFINITY
        : width + j >= parameters.length ? Double.POSITIVE_INFINITY : parameters[width + j];
  }

  /** By level. */
  public static Columns probabilities(Columns x, double[] parameters) {
    double[] index = x.times(parameters);
    return Columns.of(
        x.rows(),
        IntStream.rangeClosed(0, parameters.length - x.width())
            .mapToObj(
                j ->
                    Vectors.map(
                        index,
                        own ->
                            StandardNormal.between(
                                cut(parameters, x.width(), j - 1) - own,
                                cut(parameters, x.width(), j) - own)))
            .toList());
  }
}
