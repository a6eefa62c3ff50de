package roy.econometrics.factor;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Symmetric;
import roy.econometrics.linalg.Vectors;

/**
 * Gives the draws of a weighted likelihood the spread that the sampling design implies. They are
 * stretched about their mean, by the least linear map that gives them the sandwich covariance
 * H⁻¹JH⁻¹ (Williams and Savitsky 2021). With each person's gradient g and weight w, H is Σ w gg'
 * and J is Σ w² gg', both plus the priors' precision. The shapes of the mixtures stay as they were
 * drawn.
 */
public final class WeightedPosterior {
  /** The sandwich is the mean of its values at so many draws. */
  private static final int POINTS = 12;

  private WeightedPosterior() {}

  public static List<FactorParameters> of(FactorData data, List<FactorParameters> draws) {
    List<double[]> packed = draws.stream().map(Packing::pack).toList();
    int size = packed.get(0).length;
    double[] shares = Vectors.constant(draws.size(), 1.0 / draws.size());
    double[] mean = Columns.ofRows(packed, size).means(shares);
    List<double[]> gaps = packed.stream().map(own -> Vectors.plus(own, -1, mean)).toList();
    Cholesky drawn =
        Cholesky.of(Columns.ofRows(gaps, size).gram(shares))
            .filter(unused -> draws.size() >= 2 * size)
            .orElseThrow(
                () ->
                    new EstimationException(
                        "With weights the chains must keep at least %d different draws in all. Raise iterations, or lower thin.",
                        2 * size));
    double[][] root =
        Matrices.transpose(
            Stream.of(Matrices.identity(size)).map(drawn::colour).toArray(double[][]::new));
    double[][] whiten = Matrices.times(Matrices.transpose(root), drawn.inverse());
    double[][] stretch =
        Matrices.times(
            root,
            Matrices.times(
                Symmetric.of(
                    Matrices.sandwich(whiten, sandwich(data, draws)),
                    value -> Math.sqrt(Math.max(0, value))),
                whiten));
    return IntStream.range(0, draws.size())
        .mapToObj(
            d -> {
              FactorParameters moved =
                  Packing.unpack(
                      Vectors.plus(mean, 1, Matrices.times(stretch, gaps.get(d))), draws.get(d));
              return moved.thresholds.length == 0
                      || Choice.areOrdered(moved.limits(data.covariates()))
                  ? moved
                  : draws.get(d);
            })
        .toList();
  }

  private static double[][] sandwich(FactorData data, List<FactorParameters> draws) {
    Priors priors = Priors.weak(draws.get(0).model(), data);
    return IntStream.range(0, POINTS)
        .mapToObj(
            j -> {
              LikelihoodGradients at =
                  new LikelihoodGradients(draws.get(j * draws.size() / POINTS), data, priors);
              double[][] bread =
                  Stream.of(at.ofPacking())
                      .map(new Semidefinite(at.information())::solve)
                      .toArray(double[][]::new);
              double[][] meat =
                  Matrices.plus(
                      at.gradients.gram(Vectors.product(data.weights(), data.weights())),
                      1,
                      at.priorPrecision);
              return Matrices.scaled(Matrices.sandwich(bread, meat), 1.0 / POINTS);
            })
        .reduce((a, b) -> Matrices.plus(a, 1, b))
        .orElseThrow();
  }
}
