package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Vectors;

/**
 * The posterior of each person's factors, over draws of the parameters.
 *
 * @param means by factor and person, and likewise the {@code deviations}
 */
public record FactorScores(double[][] means, double[][] deviations) {
  /** From the equations that pass a test. */
  public static FactorScores of(
      FactorData data, List<FactorParameters> draws, Predicate<Equation> counts) {
    FactorModel model = draws.get(0).model();
    double[][] means = new double[model.factors().size()][data.people()];
    double[][] squares = new double[means.length][data.people()];
    for (Block block : Block.byCensoring(model, data)) {
      for (FactorParameters draw : draws) {
        Evidence evidence = Evidence.of(block, draw, e -> counts.test(model.equation(e)));
        double[][] explained =
            IntStream.range(0, means.length)
                .mapToObj(k -> draw.factorMeans(k, block.covariates))
                .toArray(double[][]::new);
        for (int i = 0; i < block.size(); i++) {
          Evidence.Grid grid = evidence.grid(i);
          for (int n = 0; n < grid.nodes().size(); n++) {
            for (int k = 0; k < means.length; k++) {
              double value = explained[k][i] + grid.nodes().get(n).factors()[k];
              double weighted = value * grid.probabilities()[n] / draws.size();
              means[k][block.people[i]] += weighted;
              squares[k][block.people[i]] += weighted * value;
            }
          }
        }
      }
    }
    Arrays.setAll(
        squares,
        k ->
            Vectors.map(
                Vectors.plus(squares[k], -1, Vectors.product(means[k], means[k])),
                variance -> Math.sqrt(Math.max(0, variance))));
    return new FactorScores(means, squares);
  }
}
