package roy.econometrics.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.RandomWalk;
import roy.econometrics.random.RandomStream;

/**
 * Moves the loadings, the shocks' variances and the factors' scales together, with the factors
 * integrated out. Given the factors these can hardly move where they trade off, as the variances of
 * two periods do when little but the choice tells them apart.
 */
final class CovarianceStep {
  private static final int STEPS = 40;

  /** A cell with the sums and cross-products of its residuals. */
  private record Scatter(Cell cell, double[] sums, double[][] products) {}

  private final FactorModel model;
  private final Priors priors;

  /** The equation and factor of each free loading. */
  private final int[][] loadings;

  private final int[] continuous;
  private final RandomWalk walk;

  CovarianceStep(FactorModel model, Priors priors, int people) {
    this.model = model;
    this.priors = priors;
    List<int[]> found = new ArrayList<>();
    for (int e = 0; e < model.equations().size(); e++) {
      int covariates = model.equation(e).covariates().length;
      for (int slot : model.free(e)) {
        if (slot >= covariates) {
          found.add(new int[] {e, slot - covariates});
        }
      }
    }
    loadings = found.toArray(int[][]::new);
    continuous =
        IntStream.range(0, model.equations().size())
            .filter(e -> !model.equation(e).binary())
            .toArray();
    double[] scales =
        Vectors.concat(
            Vectors.generate(
                loadings.length,
                j ->
                    priors.deviations()[loadings[j][0]]
                        / priors.factorDeviations()[loadings[j][1]]),
            Vectors.map(
                Vectors.take(priors.deviations(), continuous),
                deviation -> deviation * deviation / 2),
            Vectors.constant(model.factors().size(), 1));
    walk = new RandomWalk(Vectors.scaled(scales, 1 / Math.sqrt(people)));
  }

  void draw(List<Cell> cells, FactorParameters parameters, boolean tune, RandomStream random) {
    List<Scatter> scatters = cells.stream().map(cell -> scatter(cell, parameters)).toList();
    NormalMixture[] shapes = parameters.factors.clone();
    double[] start =
        Vectors.concat(
            Vectors.generate(
                loadings.length, j -> parameters.loading(loadings[j][0], loadings[j][1])),
            Vectors.take(parameters.variances, continuous),
            new double[shapes.length]);
    ToDoubleFunction<double[]> logDensity =
        at -> {
          double prior = set(at, shapes, parameters);
          return Double.isNaN(prior)
              ? Double.NEGATIVE_INFINITY
              : prior + logLikelihood(scatters, parameters);
        };
    set(walk.walk(logDensity, start, STEPS, tune, random), shapes, parameters);
  }

  /** Puts a point into the parameters, and gives its log prior, or NaN outside the support. */
  private double set(double[] at, NormalMixture[] shapes, FactorParameters parameters) {
    double prior = 0;
    int next = 0;
    for (int[] loading : loadings) {
      double value = at[next++];
      parameters.slopes[loading[0]][model.equation(loading[0]).slot(loading[1])] = value;
      prior -= 0.5 * value * value * priors.loadingPrecision(loading[0], loading[1]);
    }
    parameters.applyTies();
    for (int e : continuous) {
      parameters.variances[e] = at[next++];
      prior += priors.shock(e).logDensity(parameters.variances[e]);
    }
    for (int k = 0; k < shapes.length; k++) {
      double logScale = at[next++];
      NormalMixture mixture = shapes[k].times(Elementary.exp(logScale));
      parameters.factors[k] = mixture;
      // The Jacobian: all means but one grow with the scale, and each variance with its square.
      prior +=
          (3 * mixture.components() - 1) * logScale
              - 0.5 * Vectors.dot(mixture.means(), mixture.means()) / priors.meanVariance(k);
      for (double variance : mixture.variances()) {
        prior += priors.component(k).logDensity(variance);
      }
    }
    return prior;
  }

  private static Scatter scatter(Cell cell, FactorParameters parameters) {
    double[][] withColumns = cell.residualProducts(parameters);
    int size = withColumns.length;
    double[][] products = new double[size][size];
    for (int q = 0; q < size; q++) {
      double[] slopes = parameters.slopes[cell.block().equations[q]];
      for (int r = 0; r < size; r++) {
        products[q][r] = withColumns[r][cell.block().used.length + q];
        for (int slot = 0; slot < cell.places()[q].length; slot++) {
          products[q][r] -= slopes[slot] * withColumns[r][cell.places()[q][slot]];
        }
      }
    }
    return new Scatter(cell, Vectors.generate(size, q -> withColumns[q][0]), products);
  }

  private static double logLikelihood(List<Scatter> scatters, FactorParameters parameters) {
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
        Scatter scatter = scatters.get(to);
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
