package roy.econometrics.factor;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * The people of a block who are in the same components. With the factors integrated out their
 * responses are jointly normal, so their cross-products are all that is needed of them.
 *
 * @param gram of the block's covariates in use, and then its responses
 * @param places for each of the block's equations, where its covariates stand in {@code gram}
 */
record Cell(Block block, int combination, double[][] gram, int[][] places) {
  static List<Cell> of(FactorModel model, Block block) {
    int[] combinations = block.combinations(model);
    Columns columns =
        block
            .covariates
            .select(block.used)
            .append(
                Columns.of(
                    block.size(),
                    IntStream.of(block.equations).mapToObj(e -> block.responses[e]).toList()));
    int[][] places =
        IntStream.of(block.equations)
            .mapToObj(e -> block.placesOf(model.equation(e).covariates()))
            .toArray(int[][]::new);
    return Stream.of(new Groups(combinations, model.combinations()).members())
        .filter(people -> people.length > 0)
        .map(
            people ->
                new Cell(
                    block,
                    combinations[people[0]],
                    columns.take(people).gram(Vectors.take(block.weights, people)),
                    places))
        .toList();
  }

  double count() {
    return gram[0][0];
  }

  /**
   * For each equation, the cross-products of every column with its response less its covariates.
   */
  double[][] residualProducts(FactorParameters parameters) {
    double[][] products = new double[places.length][];
    for (int q = 0; q < places.length; q++) {
      products[q] = gram[block.used.length + q].clone();
      for (int slot = 0; slot < places[q].length; slot++) {
        Vectors.addTo(
            products[q], -parameters.slopes[block.equations[q]][slot], gram[places[q][slot]]);
      }
    }
    return products;
  }

  /** The same for the mean of each factor. */
  double[][] meanProducts(FactorParameters parameters) {
    double[][] products = new double[parameters.factors.length][gram.length];
    for (int k = 0; k < products.length; k++) {
      int[] own = block.placesOf(parameters.model().mean(k));
      for (int j = 0; j < own.length; j++) {
        Vectors.addTo(products[k], parameters.means[k][j], gram[own[j]]);
      }
    }
    return products;
  }
}
