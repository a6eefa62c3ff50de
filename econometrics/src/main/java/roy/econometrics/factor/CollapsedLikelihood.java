package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** The likelihood of the responses and indices, given the components but not the factors. */
final class CollapsedLikelihood {
  /**
   * A cell with the sums and cross-products of its residuals, and then of the factors' means if
   * there are any.
   */
  private record Scatter(Cell cell, double[] sums, double[][] products) {
    /** Those of the residuals less what the factors' means add at these loadings. */
    Scatter net(FactorParameters parameters) {
      int[] equations = cell.block().equations;
      if (sums.length == equations.length) {
        return this;
      }
      double[][] mix = new double[equations.length][sums.length];
      for (int q = 0; q < mix.length; q++) {
        mix[q][q] = 1;
        for (int k = 0; k < parameters.factors.length; k++) {
          mix[q][mix.length + k] = -parameters.loading(equations[q], k);
        }
      }
      return new Scatter(cell, Matrices.times(mix, sums), Matrices.sandwich(mix, products));
    }
  }

  private final List<Scatter> scatters;

  CollapsedLikelihood(List<Cell> cells, FactorParameters parameters) {
    scatters = cells.stream().map(cell -> scatter(cell, parameters)).toList();
  }

  private static Scatter scatter(Cell cell, FactorParameters parameters) {
    int equations = cell.places().length;
    double[][] withColumns =
        Stream.concat(
                Stream.of(cell.residualProducts(parameters)),
                parameters.model().hasMeans()
                    ? Stream.of(cell.meanProducts(parameters))
                    : Stream.empty())
            .toArray(double[][]::new);
    int size = withColumns.length;
    double[][] products = new double[size][size];
    for (int q = 0; q < equations; q++) {
      double[] slopes = parameters.slopes[cell.block().equations[q]];
      for (int r = 0; r < size; r++) {
        products[q][r] = withColumns[r][cell.block().used.length + q];
        for (int slot = 0; slot < cell.places()[q].length; slot++) {
          products[q][r] -= slopes[slot] * withColumns[r][cell.places()[q][slot]];
        }
      }
    }
    for (int k = 0; k < size - equations; k++) {
      int[] places = cell.block().placesOf(parameters.model().mean(k));
      for (int r = 0; r < size; r++) {
        products[equations + k][r] =
            Vectors.dot(parameters.means[k], Vectors.take(withColumns[r], places));
      }
    }
    return new Scatter(cell, Vectors.generate(size, q -> withColumns[q][0]), products);
  }

  /** Up to a constant. The coefficients must be those that it was made with. */
  double log(FactorParameters parameters) {
    double[] logVariances = Vectors.map(parameters.variances, Elementary::log);
    double sum = 0;
    for (int from = 0, to = 0; from < scatters.size(); from = to) {
      Block block = scatters.get(from).cell().block();
      int[] equations = block.equations;
      double[][] information = FactorPosterior.information(parameters, equations);
      double[][] weights = new double[information.length][equations.length];
      for (int k = 0; k < weights.length; k++) {
        for (int q = 0; q < equations.length; q++) {
          weights[k][q] = parameters.loading(equations[q], k) / parameters.variances[equations[q]];
        }
      }
      for (; to < scatters.size() && scatters.get(to).cell().block().equals(block); to++) {
        Scatter scatter = scatters.get(to).net(parameters);
        for (int q = 0; q < equations.length; q++) {
          sum -=
              0.5
                  * (scatter.cell().count() * logVariances[equations[q]]
                      + scatter.products()[q][q] / parameters.variances[equations[q]]);
        }
        sum +=
            explained(
                scatter,
                weights,
                new FactorPosterior(information, parameters.factors, scatter.cell().combination()));
      }
    }
    return sum;
  }

  /** The sum over a cell's people of the constant plus half the square of the whitened signal. */
  private static double explained(Scatter scatter, double[][] weights, FactorPosterior posterior) {
    double count = scatter.cell().count();
    double[] onResiduals = new double[scatter.sums().length];
    double squares = 0;
    for (int k = 0; k < weights.length; k++) {
      double constant = 0;
      Arrays.fill(onResiduals, 0);
      for (int m = 0; m <= k; m++) {
        constant += posterior.root[k][m] * posterior.pull[m];
        for (int q = 0; q < onResiduals.length; q++) {
          onResiduals[q] += posterior.root[k][m] * weights[m][q];
        }
      }
      squares += count * constant * constant;
      for (int q = 0; q < onResiduals.length; q++) {
        double[] row = scatter.products()[q];
        double half = constant * scatter.sums()[q] + 0.5 * row[q] * onResiduals[q];
        for (int r = 0; r < q; r++) {
          half += row[r] * onResiduals[r];
        }
        squares += 2 * half * onResiduals[q];
      }
    }
    return count * posterior.logConstant + squares / 2;
  }
}
