package roy.econometrics.returns;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.selection.Bounds;

/**
 * The quantile structural function of Imbens and Newey (2009). Logits at a grid of thresholds give
 * the distribution of schooling given the instruments, and so each person's rank V in it. Others
 * give that of wages given schooling and V (Chernozhukov, Fernández-Val, Newey, Stouli and Vella
 * 2020).
 */
public final class QuantileFunction {
  private final Schooled data;
  private final double[] scores;
  private final double[] wages;
  private final int degree;
  private final double centre;
  private final List<Function<Columns, Columns>> below;

  /** The thresholds of schooling and of wages are in ascending order. */
  public QuantileFunction(Schooled data, double[] thresholds, double[] wages, int degree) {
    this.data = data;
    this.wages = wages;
    this.degree = degree;
    centre = Vectors.mean(data.schooling(), data.weights());
    Columns known = data.known();
    List<double[]> shares =
        Arrays.stream(thresholds)
            .mapToObj(cut -> data.logit(known, split(data.schooling(), cut)).apply(known).get(1))
            .toList();
    boolean discrete = Arrays.stream(data.schooling()).distinct().count() <= thresholds.length + 1;
    scores =
        Vectors.generate(
            data.schooling().length,
            row -> {
              double[] reached = shares.stream().mapToDouble(own -> own[row]).sorted().toArray();
              double s = data.schooling()[row];
              int k = Vectors.where(thresholds, cut -> cut < s).length;
              if (discrete) {
                // A value has a range of ranks, and gets its middle.
                return score(
                    ((k == 0 ? 0 : reached[k - 1]) + (k == reached.length ? 1 : reached[k])) / 2);
              }
              int high = Math.max(1, Math.min(reached.length - 1, k));
              return Math.max(
                  -4,
                  Math.min(
                      4,
                      score(reached[high - 1])
                          + (score(reached[high]) - score(reached[high - 1]))
                              * (s - thresholds[high - 1])
                              / (thresholds[high] - thresholds[high - 1])));
            });
    Columns x = regressors(data.schooling());
    below =
        Arrays.stream(wages).mapToObj(wage -> data.logit(x, split(data.outcome(), wage))).toList();
  }

  private static double score(double rank) {
    return StandardNormal.quantile(Math.max(1e-5, Math.min(1 - 1e-5, rank)));
  }

  private static Columns split(double[] values, double cut) {
    return Columns.of(
        Vectors.map(values, value -> value <= cut ? 0 : 1),
        Vectors.map(values, value -> value <= cut ? 1 : 0));
  }

  private Columns regressors(double[] schooling) {
    Columns powers =
        Columns.of(
            schooling.length,
            IntStream.rangeClosed(1, degree)
                .mapToObj(p -> Vectors.map(schooling, s -> StrictMath.pow(s - centre, p)))
                .toList());
    return data.controls()
        .append(powers)
        .append(Columns.of(scores, Vectors.product(scores, powers.get(0))));
  }

  /** The quantiles of wages, had everyone this schooling; NaN beyond the thresholds. */
  public double[] quantiles(double schooling, double[] probabilities) {
    Columns x = regressors(Vectors.constant(scores.length, schooling));
    double[] function =
        below.stream()
            .mapToDouble(logit -> Vectors.mean(logit.apply(x).get(1), data.weights()))
            .sorted()
            .toArray();
    return Vectors.map(probabilities, p -> Bounds.quantile(wages, function, p));
  }

  /** The share of people whose rank is not seen among the tenth with the nearest schooling. */
  public double unsupported(double schooling) {
    double[] distances = Vectors.map(data.schooling(), s -> Math.abs(s - schooling));
    double reach = Quantiles.of(distances, 0.1);
    double[] near = Vectors.take(scores, Vectors.where(distances, distance -> distance <= reach));
    double low = Vectors.min(near);
    double high = Vectors.max(near);
    return Vectors.mean(
        Vectors.map(scores, score -> score < low || score > high ? 1 : 0), data.weights());
  }
}
