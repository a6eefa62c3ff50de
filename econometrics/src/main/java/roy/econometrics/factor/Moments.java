package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;

/**
 * The cross-products of each equation's covariates, factors and response, in that order. Those of
 * the covariates and continuous responses never change, and are computed once.
 */
final class Moments {
  private final FactorModel model;
  private final double[][][] fixed;
  private final List<Part> parts;

  /**
   * The cross-products that a block contributes.
   *
   * @param drawn the factors, and then the responses that are drawn
   * @param all the covariates in use, the responses, and the factors
   * @param places for each of its equations, where its columns stand in {@code all}
   */
  private record Part(Block block, Columns drawn, Columns all, int[][] places) {}

  Moments(FactorModel model, List<Block> blocks) {
    this.model = model;
    fixed =
        model.equations().stream()
            .map(e -> new double[e.slopes() + 1][e.slopes() + 1])
            .toArray(double[][][]::new);
    parts = blocks.stream().map(this::part).toList();
    for (Part part : parts) {
      double[][] gram = part.all().gram(part.block().weights);
      for (int q = 0; q < part.places().length; q++) {
        int e = part.block().equations[q];
        for (int a = 0; a < fixed[e].length; a++) {
          for (int b = 0; b < fixed[e].length; b++) {
            fixed[e][a][b] +=
                isDrawn(e, a) || isDrawn(e, b) ? 0 : gram[part.places()[q][a]][part.places()[q][b]];
          }
        }
      }
    }
  }

  private Part part(Block block) {
    Columns factors = Columns.of(block.factors);
    Columns responses =
        Columns.of(
            block.size(), IntStream.of(block.equations).mapToObj(e -> block.responses[e]).toList());
    int[] latent =
        IntStream.range(0, block.equations.length)
            .filter(q -> model.equation(block.equations[q]).response().isLatent())
            .toArray();
    int firstFactor = block.used.length + responses.width();
    int[][] places =
        IntStream.range(0, block.equations.length)
            .mapToObj(
                q ->
                    Stream.of(
                            IntStream.of(
                                block.placesOf(model.equation(block.equations[q]).covariates())),
                            IntStream.range(firstFactor, firstFactor + factors.width()),
                            IntStream.of(block.used.length + q))
                        .flatMapToInt(s -> s)
                        .toArray())
            .toArray(int[][]::new);
    return new Part(
        block,
        factors.append(responses.select(latent)),
        block.covariates.select(block.used).append(responses).append(factors),
        places);
  }

  private boolean isDrawn(int e, int slot) {
    Equation equation = model.equation(e);
    return slot >= equation.covariates().length
        && (slot < equation.slopes() || equation.response().isLatent());
  }

  /** By equation, for the present draws. The first entry of each counts its people. */
  double[][][] current() {
    double[][][] moments = new double[fixed.length][][];
    Arrays.setAll(moments, e -> Matrices.copy(fixed[e]));
    for (Part part : parts) {
      double[][] cross = part.drawn().cross(part.block().weights, part.all());
      int index = model.factors().size();
      for (int q = 0; q < part.places().length; q++) {
        int e = part.block().equations[q];
        int first = model.equation(e).covariates().length;
        for (int k = 0; k < model.factors().size(); k++) {
          add(moments[e][first + k], cross[k], part.places()[q]);
        }
        if (model.equation(e).response().isLatent()) {
          add(moments[e][moments[e].length - 1], cross[index++], part.places()[q]);
        }
      }
    }
    for (int e = 0; e < moments.length; e++) {
      for (int a = model.equation(e).covariates().length; a < moments[e].length; a++) {
        for (int b = 0; b < moments[e].length && isDrawn(e, a); b++) {
          moments[e][b][a] = moments[e][a][b];
        }
      }
    }
    return moments;
  }

  private static void add(double[] target, double[] row, int[] places) {
    for (int slot = 0; slot < places.length; slot++) {
      target[slot] += row[places[slot]];
    }
  }
}
