package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/** Given the factors and indices, draws each equation as a Bayesian regression (equation 30). */
final class RegressionStep {
  private final FactorModel model;
  private final Priors priors;
  private final Moments moments;

  RegressionStep(FactorModel model, List<Block> blocks, Priors priors) {
    this.model = model;
    this.priors = priors;
    this.moments = new Moments(model, blocks);
  }

  void draw(FactorParameters parameters, RandomStream random) {
    double[][][] all = moments.current();
    if (model.index() >= 0) {
      // The prior of the choice reaches its tied slopes too, so it enters as if it were data.
      Matrices.addBlock(all[model.index()], 0, 0, priors.coefficients()[model.index()]);
    }
    for (int e = 0; e < all.length; e++) {
      drawSlopes(e, all, parameters, random);
      if (!model.equation(e).binary()) {
        double[] residual = residual(parameters.slopes[e]);
        double squares = Math.max(0, Vectors.dot(residual, Matrices.times(all[e], residual)));
        parameters.variances[e] =
            priors.shock(e).update(parameters.variances[e], all[e][0][0], squares, random);
      }
    }
  }

  /** The weights that give an equation's residual from its columns. */
  private static double[] residual(double[] slopes) {
    double[] weights = new double[slopes.length + 1];
    for (int slot = 0; slot < slopes.length; slot++) {
      weights[slot] = -slopes[slot];
    }
    weights[slopes.length] = 1;
    return weights;
  }

  /** Works with the change from the present slopes, so that fixed ones need no special care. */
  private void drawSlopes(
      int e, double[][][] all, FactorParameters parameters, RandomStream random) {
    int[] free = model.free(e);
    boolean scales = e == model.index() && model.hasCost();
    int size = free.length + (scales ? 1 : 0);
    double[][] precision = new double[size][size];
    double[] gradient = new double[size];
    double[] slopes = parameters.slopes[e];
    double[] leaning = Matrices.times(all[e], residual(slopes));
    double weight = 1 / parameters.variances[e];
    for (int a = 0; a < free.length; a++) {
      gradient[a] = weight * leaning[free[a]];
      for (int b = 0; b < free.length; b++) {
        precision[a][b] = weight * all[e][free[a]][free[b]];
      }
    }
    addPrior(e, slopes, precision, gradient);
    if (scales) {
      addCostScale(all[e], leaning, parameters, precision, gradient);
    } else if (model.equation(e).weight() != 0 && model.hasCost()) {
      addChoice(e, all[model.index()], parameters, precision, gradient);
    }
    double[] change = draw(precision, gradient, model.equation(e).name(), random);
    if (scales) {
      // The prior of 1/σ is a normal curve, which the draw has used, times this power.
      double ratio = 1 + change[size - 1] / parameters.costScale;
      if (!Variates.accepts(random, (2 * Priors.COST_SHAPE - 1) * Elementary.log(ratio))) {
        return;
      }
      parameters.costScale *= ratio;
    }
    for (int a = 0; a < free.length; a++) {
      slopes[free[a]] += change[a];
    }
    parameters.applyTies();
  }

  static double[] draw(double[][] precision, double[] gradient, String what, RandomStream random) {
    return Cholesky.of(precision)
        .orElseThrow(
            () ->
                new EstimationException(
                    "The terms of %s are too nearly collinear to sample. Drop one of its covariates.",
                    what))
        .normalWithPrecision(gradient, Variates.normals(random, gradient.length));
  }

  private void addPrior(int e, double[] slopes, double[][] precision, double[] gradient) {
    int[] free = model.free(e);
    int covariates = model.equation(e).covariates().length;
    for (int a = 0; a < free.length; a++) {
      if (free[a] < covariates) {
        for (int b = 0; e != model.index() && b < covariates; b++) {
          double entry = priors.coefficients()[e][a][b];
          precision[a][b] += entry;
          gradient[a] -= entry * (slopes[b] - (b == 0 ? priors.centres()[e] : 0));
        }
      } else {
        double entry = priors.loadingPrecision(e, free[a] - covariates);
        precision[a][a] += entry;
        gradient[a] -= entry * slopes[free[a]];
      }
    }
  }

  /** The last coefficient of the index is 1/σ, on the tied part of the net gain. */
  private void addCostScale(
      double[][] moments,
      double[] leaning,
      FactorParameters parameters,
      double[][] precision,
      double[] gradient) {
    double[] gain = new double[moments.length];
    model.ties().forEach(tie -> gain[tie.slot()] = parameters.netGain(tie));
    double[] products = Matrices.times(moments, gain);
    int[] free = model.free(model.index());
    for (int a = 0; a < free.length; a++) {
      precision[free.length][a] = products[free[a]];
      precision[a][free.length] = products[free[a]];
    }
    precision[free.length][free.length] = Vectors.dot(gain, products) + 2 * priors.costRate();
    gradient[free.length] =
        Vectors.dot(gain, leaning) - 2 * priors.costRate() * parameters.costScale;
  }

  /** What the choice says about those slopes of an outcome that are tied to it. */
  private void addChoice(
      int e,
      double[][] moments,
      FactorParameters parameters,
      double[][] precision,
      double[] gradient) {
    double[] residual = residual(parameters.slopes[model.index()]);
    double pass = parameters.costScale * model.equation(e).gain();
    for (FactorModel.Tie tie : model.ties()) {
      int a = Arrays.binarySearch(model.free(e), tie.sources()[e]);
      if (a >= 0) {
        gradient[a] += pass * Vectors.dot(moments[tie.slot()], residual);
        for (FactorModel.Tie other : model.ties()) {
          int b = Arrays.binarySearch(model.free(e), other.sources()[e]);
          if (b >= 0) {
            precision[a][b] += pass * pass * moments[tie.slot()][other.slot()];
          }
        }
      }
    }
  }
}
