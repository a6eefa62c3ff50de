package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * Draws the coefficients of all covariates at once, with the factors integrated out. Given a factor
 * that explains most of an equation, they could move only as fast as the factor does.
 */
final class CoefficientStep {
  private final FactorModel model;
  private final Priors priors;

  /** Where each equation's coefficients start. The tied ones come last of all. */
  private final int[] starts;

  private final int free;

  CoefficientStep(FactorModel model, Priors priors) {
    this.model = model;
    this.priors = priors;
    starts = new int[model.equations().size() + 1];
    for (int e = 0; e < model.equations().size(); e++) {
      starts[e + 1] = starts[e] + model.equation(e).covariates().length;
    }
    free =
        model
            .choice()
            .map(choice -> starts[model.index()] + choice.covariates().length)
            .orElse(size());
  }

  int size() {
    return starts[starts.length - 1];
  }

  void draw(List<Cell> cells, FactorParameters parameters, RandomStream random) {
    double[][] precision = new double[size()][size()];
    double[] gradient = new double[size()];
    cells.forEach(cell -> add(cell, parameters, precision, gradient));
    for (int a = 0; a < size(); a++) {
      for (int b = 0; b < a; b++) {
        precision[b][a] = precision[a][b];
      }
    }
    foldTies(parameters.costScale, precision, gradient);
    for (int e = 0; e < starts.length - 1; e++) {
      int own = Math.min(free, starts[e + 1]) - starts[e];
      for (int a = 0; a < own; a++) {
        for (int b = 0; b < own; b++) {
          double entry = priors.coefficients()[e][a][b];
          precision[starts[e] + a][starts[e] + b] += entry;
          gradient[starts[e] + a] -=
              entry * (parameters.slopes[e][b] - (b == 0 ? priors.centres()[e] : 0));
        }
      }
    }
    double[] change =
        RegressionStep.draw(
            Arrays.copyOf(precision, free), Arrays.copyOf(gradient, free), "the model", random);
    for (int e = 0; e < starts.length - 1; e++) {
      for (int a = starts[e]; a < Math.min(free, starts[e + 1]); a++) {
        parameters.slopes[e][a - starts[e]] += change[a];
      }
    }
    parameters.applyTies();
  }

  /** Generalised least squares for one cell, in the lower triangle. */
  private void add(
      Cell cell, FactorParameters parameters, double[][] precision, double[] gradient) {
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
    for (int q = 0; q < equations.length; q++) {
      int[] own = cell.places()[q];
      int start = starts[equations[q]];
      double mean = Vectors.dot(whitened[q], pull);
      for (int a = 0; a < own.length; a++) {
        gradient[start + a] -= mean * cell.gram()[own[a]][0];
      }
      for (int r = 0; r < equations.length; r++) {
        double inverse =
            (q == r ? 1 / parameters.variances[equations[q]] : 0)
                - Vectors.dot(whitened[q], whitened[r]);
        int[] others = cell.places()[r];
        int otherStart = starts[equations[r]];
        for (int a = 0; a < own.length; a++) {
          gradient[start + a] += inverse * residuals[r][own[a]];
          double[] target = precision[start + a];
          double[] products = cell.gram()[own[a]];
          for (int b = 0; r <= q && b < others.length; b++) {
            target[otherStart + b] += inverse * products[others[b]];
          }
        }
      }
    }
  }

  /** Passes what is known of each tied coefficient on to those that it follows from. */
  private void foldTies(double costScale, double[][] precision, double[] gradient) {
    for (FactorModel.Tie tie : model.ties()) {
      int tied = starts[model.index()] + tie.slot();
      for (int e = 0; tied < size() && e < tie.sources().length; e++) {
        if (tie.sources()[e] >= 0) {
          int source = starts[e] + tie.sources()[e];
          double pass = costScale * model.equation(e).gain();
          gradient[source] += pass * gradient[tied];
          Vectors.addTo(precision[source], pass, precision[tied]);
          for (double[] row : precision) {
            row[source] += pass * row[tied];
          }
        }
      }
    }
  }
}
