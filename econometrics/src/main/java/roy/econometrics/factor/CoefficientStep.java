package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * Draws the coefficients of all covariates at once, with the factors integrated out. Given a factor
 * that explains most of an equation, they could move only as fast as the factor does.
 *
 * <p>Each equation first gets a coefficient of its own for every covariate that moves it. What is
 * known of those that follow from others is then passed on to those others.
 */
final class CoefficientStep {
  private final FactorModel model;
  private final Priors priors;

  /** By equation: its own covariates, and then those of each factor's mean. */
  private final int[][] covariates;

  /** Where each equation's coefficients start, and last where those of the factors' means do. */
  private final int[] starts;

  private final int size;

  /** The places of the coefficients that are drawn. */
  private final int[] free;

  CoefficientStep(FactorModel model, Priors priors) {
    this.model = model;
    this.priors = priors;
    int[] ofMeans =
        IntStream.range(0, model.factors().size())
            .flatMap(k -> IntStream.of(model.mean(k)))
            .toArray();
    covariates =
        model.equations().stream()
            .map(
                e ->
                    IntStream.concat(IntStream.of(e.covariates()), IntStream.of(ofMeans)).toArray())
            .toArray(int[][]::new);
    starts = new int[covariates.length + 1];
    for (int e = 0; e < covariates.length; e++) {
      starts[e + 1] = starts[e] + covariates[e].length;
    }
    size = starts[covariates.length] + ofMeans.length;
    free =
        IntStream.concat(
                IntStream.range(0, covariates.length)
                    .flatMap(
                        e ->
                            IntStream.of(model.free(e))
                                .filter(slot -> slot < own(e))
                                .map(slot -> starts[e] + slot)),
                IntStream.range(starts[covariates.length], size))
            .toArray();
  }

  private int own(int equation) {
    return model.equation(equation).covariates().length;
  }

  void draw(List<Cell> cells, FactorParameters parameters, RandomStream random) {
    Normal normal = new Normal(new double[size][size], new double[size]);
    cells.forEach(cell -> add(cell, parameters, normal));
    for (int a = 0; a < size; a++) {
      for (int b = 0; b < a; b++) {
        normal.precision()[b][a] = normal.precision()[a][b];
      }
    }
    for (int e = 0; e < covariates.length; e++) {
      double[] gaps = Arrays.copyOf(parameters.slopes[e], own(e));
      gaps[0] -= priors.centres()[e];
      normal.addPrior(starts[e], priors.coefficients()[e], gaps);
    }
    foldTies(parameters.costScale, normal);
    foldMeans(parameters, normal);
    double[] change =
        Vectors.with(
            new double[size],
            free,
            RegressionStep.draw(
                Matrices.select(normal.precision(), free),
                Vectors.take(normal.gradient(), free),
                "the model",
                random));
    for (int e = 0; e < covariates.length; e++) {
      for (int slot = 0; slot < own(e); slot++) {
        parameters.slopes[e][slot] += change[starts[e] + slot];
      }
    }
    int next = starts[covariates.length];
    for (double[] mean : parameters.means) {
      for (int j = 0; j < mean.length; j++) {
        mean[j] += change[next++];
      }
    }
    parameters.applyTies();
  }

  /** The log density of a change in all coefficients. */
  private record Normal(double[][] precision, double[] gradient) {
    void addPrior(int start, double[][] own, double[] gaps) {
      Matrices.addBlock(precision, start, start, own);
      for (int a = 0; a < gaps.length; a++) {
        gradient[start + a] -= Vectors.dot(own[a], gaps);
      }
    }

    /** One coefficient changes by {@code rate} times the change in its source. */
    void fold(int follower, int source, double rate) {
      gradient[source] += rate * gradient[follower];
      Vectors.addTo(precision[source], rate, precision[follower]);
      for (double[] row : precision) {
        row[source] += rate * row[follower];
      }
    }
  }

  /** Generalised least squares for one cell, in the lower triangle. */
  private void add(Cell cell, FactorParameters parameters, Normal normal) {
    int[] equations = cell.block().equations;
    FactorPosterior posterior =
        new FactorPosterior(
            FactorPosterior.information(parameters, equations),
            parameters.factors,
            cell.combination());
    double[] pull = Matrices.times(posterior.root, posterior.pull);
    double[][] whitened = new double[equations.length][];
    Arrays.setAll(
        whitened,
        q ->
            Vectors.scaled(
                Matrices.times(posterior.root, parameters.loadings(equations[q])),
                1 / parameters.variances[equations[q]]));
    double[][] residuals = cell.residualProducts(parameters);
    int[][] places = cell.places();
    if (model.hasMeans()) {
      places =
          IntStream.of(equations)
              .mapToObj(e -> cell.block().placesOf(covariates[e]))
              .toArray(int[][]::new);
      double[][] means = cell.meanProducts(parameters);
      for (int q = 0; q < equations.length; q++) {
        for (int k = 0; k < means.length; k++) {
          Vectors.addTo(residuals[q], -parameters.loading(equations[q], k), means[k]);
        }
      }
    }
    double[] gradient = normal.gradient();
    for (int q = 0; q < equations.length; q++) {
      int[] own = places[q];
      int start = starts[equations[q]];
      double mean = Vectors.dot(whitened[q], pull);
      for (int a = 0; a < own.length; a++) {
        gradient[start + a] -= mean * cell.gram()[own[a]][0];
      }
      for (int r = 0; r < equations.length; r++) {
        double inverse =
            (q == r ? 1 / parameters.variances[equations[q]] : 0)
                - Vectors.dot(whitened[q], whitened[r]);
        int[] others = places[r];
        int otherStart = starts[equations[r]];
        for (int a = 0; a < own.length; a++) {
          gradient[start + a] += inverse * residuals[r][own[a]];
          double[] target = normal.precision()[start + a];
          double[] products = cell.gram()[own[a]];
          for (int b = 0; r <= q && b < others.length; b++) {
            target[otherStart + b] += inverse * products[others[b]];
          }
        }
      }
    }
  }

  private void foldTies(double costScale, Normal normal) {
    for (FactorModel.Tie tie : model.ties()) {
      for (int e = 0; tie.slot() < own(model.index()) && e < tie.sources().length; e++) {
        if (tie.sources()[e] >= 0) {
          normal.fold(
              starts[model.index()] + tie.slot(),
              starts[e] + tie.sources()[e],
              costScale * model.equation(e).gain());
        }
      }
    }
  }

  private void foldMeans(FactorParameters parameters, Normal normal) {
    int first = starts[covariates.length];
    for (int k = 0, before = 0;
        k < parameters.means.length;
        before += parameters.means[k++].length) {
      for (int j = before; j < before + parameters.means[k].length; j++) {
        for (int e = 0; e < covariates.length; e++) {
          normal.fold(starts[e] + own(e) + j, first + j, parameters.loading(e, k));
        }
      }
      normal.addPrior(first + before, priors.means()[k], parameters.means[k]);
    }
  }
}
