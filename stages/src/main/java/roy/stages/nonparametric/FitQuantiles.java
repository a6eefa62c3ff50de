package roy.stages.nonparametric;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import roy.data.Numbers;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.returns.QuantileFunction;
import roy.econometrics.returns.Schooled;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;

/** The quantile structural function of Imbens and Newey (2009). */
record FitQuantiles(ReturnsSpec spec, int degree, List<Double> quantiles)
    implements ReturnsEstimator {
  static final String QUANTILE = "quantile.";
  static final String EFFECTS = "quantile_effects";
  private static final int THRESHOLDS = 19;
  private static final double THIN = 0.2;

  private static double[] spaced(double[] values, double[] weights) {
    return Arrays.stream(
            Quantiles.weighted(
                values, weights, Vectors.map(Vectors.grid(0.02, 0.98, THRESHOLDS), p -> p + 1e-9)))
        .distinct()
        .toArray();
  }

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Schooled all = spec.readGraded(sample, "The quantile function", warnings);
    double[] levels = Arrays.stream(all.schooling()).distinct().sorted().toArray();
    double[] thresholds =
        levels.length <= ReturnsSpec.MOST_LEVELS
            ? Arrays.copyOf(levels, levels.length - 1)
            : spaced(all.schooling(), all.weights());
    double[] points = ReturnsSpec.points(all);
    double[] wages = spaced(all.outcome(), all.weights());
    double[] probabilities = quantiles.stream().mapToDouble(q -> q).toArray();
    return (weights, later) -> {
      QuantileFunction function =
          new QuantileFunction(all.weighted(weights), thresholds, wages, degree);
      double[][] found =
          Arrays.stream(points)
              .mapToObj(s -> function.quantiles(s, probabilities))
              .toArray(double[][]::new);
      Estimates rows = new Estimates();
      int last = points.length - 1;
      for (int q = 0; q < probabilities.length; q++) {
        for (int k = 0; k <= last; k++) {
          rows.put(
              QUANTILE + Numbers.exact(probabilities[q]), Numbers.exact(points[k]), found[k][q]);
        }
        rows.put(
            EFFECTS,
            Numbers.exact(probabilities[q]),
            (found[last][q] - found[0][q]) / (points[last] - points[0]));
      }
      double thin = Vectors.max(Vectors.map(points, function::unsupported));
      if (thin > THIN) {
        later.accept(
            "Thin common support: at some levels of schooling, "
                + Numbers.percent(thin)
                + " of people have a rank that is not seen there. Their quantiles rest on extrapolation.");
      }
      return rows;
    };
  }
}
