package roy.econometrics.regression;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Symmetric;
import roy.econometrics.linalg.Vectors;

/**
 * The CR2 correction of clustered errors (Bell and McCaffrey 2002), for rows that are scaled by the
 * root of their weight. H is the hat matrix, and A the inverse root of a cluster's block of I − H.
 */
final class BellMcCaffrey {
  private static final int LARGEST_CLUSTER = 1500;

  private final Columns orthonormal;
  private final int[][] clusters;

  /** Each row's group of the fixed effects, and its entry in that group's orthonormal dummy. */
  private final int[] codes;

  private final double[] roots;

  BellMcCaffrey(LinearProblem problem, FixedEffects effects, Columns orthonormal) {
    this.orthonormal = orthonormal;
    clusters = problem.inference().clusters().get(0).members();
    if (problem.inference().clusters().size() > 1
        || problem.endogenous().width() > 0
        || Stream.of(clusters).anyMatch(rows -> rows.length > LARGEST_CLUSTER)) {
      throw new EstimationException(
          "CR2 needs least squares, and one set of clusters of at most %,d rows each.",
          LARGEST_CLUSTER);
    }
    roots = Vectors.map(effects.leverage(), Math::sqrt);
    codes =
        problem.fixedEffects().isEmpty()
            ? new int[roots.length]
            : problem.fixedEffects().get(0).codes();
  }

  /** Each vector with every cluster's part times A. */
  List<double[]> adjusted(List<double[]> vectors) {
    List<double[]> adjusted = vectors.stream().map(vector -> new double[vector.length]).toList();
    for (int[] rows : clusters) {
      double[][] own =
          IntStream.of(rows)
              .mapToObj(row -> Vectors.generate(orthonormal.width(), j -> orthonormal.get(j)[row]))
              .toArray(double[][]::new);
      double[][] block =
          IntStream.range(0, rows.length)
              .mapToObj(
                  a ->
                      Vectors.generate(
                          rows.length,
                          b ->
                              (a == b ? 1 : 0)
                                  - Vectors.dot(own[a], own[b])
                                  - (codes[rows[a]] == codes[rows[b]]
                                      ? roots[rows[a]] * roots[rows[b]]
                                      : 0)))
              .toArray(double[][]::new);
      double[][] root = Symmetric.of(block, value -> value > 1e-10 ? 1 / Math.sqrt(value) : 0);
      for (int k = 0; k < vectors.size(); k++) {
        double[] scaled = Matrices.times(root, Vectors.take(vectors.get(k), rows));
        for (int a = 0; a < rows.length; a++) {
          adjusted.get(k)[rows[a]] = scaled[a];
        }
      }
    }
    return adjusted;
  }

  /** For estimates that are these weighted sums of the outcomes. */
  double[] degreesOfFreedom(List<double[]> estimators) {
    return adjusted(estimators).stream().mapToDouble(this::satterthwaite).toArray();
  }

  /**
   * (tr Ω)² / tr Ω², where Ω(g, h) = u(g)'(I − H)u(h) for the clusters' parts of u. That is a
   * diagonal less MM', where M has a column for each regressor and each fixed effect. So tr Ω²
   * needs only M'M.
   */
  private double satterthwaite(double[] u) {
    int width = orthonormal.width();
    double[][] ofRegressors = new double[width][width];
    Map<Integer, double[]> across = new TreeMap<>();
    Map<List<Integer>, Double> ofEffects = new LinkedHashMap<>();
    double trace = 0;
    double squares = 0;
    for (int[] rows : clusters) {
      double[] own = Vectors.take(u, rows);
      double length = Vectors.dot(own, own);
      double[] along = orthonormal.take(rows).transposeTimes(own);
      Map<Integer, Double> effects = new TreeMap<>();
      IntStream.of(rows)
          .forEach(row -> effects.merge(codes[row], roots[row] * u[row], Double::sum));
      effects.values().removeIf(sum -> sum * sum <= 1e-20 * length);
      double explained =
          Vectors.dot(along, along)
              + Vectors.sum(effects.values().stream().mapToDouble(sum -> sum * sum).toArray());
      trace += length - explained;
      squares += length * length - 2 * length * explained;
      IntStream.range(0, width).forEach(j -> Vectors.addTo(ofRegressors[j], along[j], along));
      effects.forEach(
          (group, sum) -> {
            Vectors.addTo(across.computeIfAbsent(group, fresh -> new double[width]), sum, along);
            effects.forEach(
                (other, second) ->
                    ofEffects.merge(List.of(group, other), sum * second, Double::sum));
          });
    }
    double[] entries =
        Vectors.concat(
            Vectors.concat(ofRegressors),
            Vectors.scaled(Vectors.concat(across.values().toArray(double[][]::new)), Math.sqrt(2)),
            ofEffects.values().stream().mapToDouble(entry -> entry).toArray());
    double df = trace * trace / (squares + Vectors.dot(entries, entries));
    return df > 1 ? Math.min(df, clusters.length) : 1;
  }
}
