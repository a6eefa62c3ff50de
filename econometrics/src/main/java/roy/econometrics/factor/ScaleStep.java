package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.RandomWalk;
import roy.econometrics.random.RandomStream;

/**
 * Stretches a discrete variable's index, its cuts and all its slopes at once, with the factors
 * integrated out (Liu and Sabatti 2000). That is the same as shrinking its shock. Where the factors
 * explain nearly all of a choice, no other step can change how large that share is.
 */
final class ScaleStep {
  private static final int STEPS = 6;

  private final FactorModel model;
  private final Priors priors;

  /** By equation, for those without a fixed loading to set their scale. */
  private final Map<Integer, RandomWalk> walks = new TreeMap<>();

  ScaleStep(FactorModel model, Priors priors) {
    this.model = model;
    this.priors = priors;
    for (int e = 0; e < model.equations().size(); e++) {
      if (model.equation(e).binary()
          && DoubleStream.of(model.equation(e).pattern())
              .allMatch(l -> l == 0 || Double.isNaN(l))) {
        walks.put(e, new RandomWalk(new double[] {0.1}));
      }
    }
  }

  /** The cells no longer match the blocks afterwards. */
  void draw(
      List<Cell> cells,
      List<Block> blocks,
      FactorParameters parameters,
      boolean tune,
      RandomStream random) {
    CollapsedLikelihood likelihood = new CollapsedLikelihood(cells, parameters);
    walks.forEach(
        (e, walk) -> {
          double squares = priorSquares(e, parameters);
          double dimensions =
              model.free(e).length
                  + parameters.cuts[e].length
                  - 1
                  + (e != model.index()
                      ? 0
                      : parameters.thresholds.length
                          + (model.hasCost() ? 2 * Priors.COST_SHAPE : 0));
          ToDoubleFunction<double[]> logDensity =
              at -> {
                parameters.variances[e] = Elementary.exp(-2 * at[0]);
                return likelihood.log(parameters)
                    + dimensions * at[0]
                    - 0.5 * squares / parameters.variances[e];
              };
          double logStretch = walk.walk(logDensity, new double[1], STEPS, tune, random)[0];
          parameters.variances[e] = Elementary.exp(-2 * logStretch);
        });
    walks.keySet().forEach(e -> stretch(e, blocks, parameters));
  }

  /** Minus twice the part of the log prior that grows with the square of the stretch. */
  private double priorSquares(int e, FactorParameters parameters) {
    int covariates = model.equation(e).covariates().length;
    double[] slopes = parameters.slopes[e];
    double[] coefficients = Arrays.copyOf(slopes, covariates);
    double[] widths = CutStep.widths(parameters.cuts[e]);
    double sum =
        Vectors.dot(coefficients, Matrices.times(priors.coefficients()[e], coefficients))
            + Priors.WIDTH_PRECISION * Vectors.dot(widths, widths);
    for (int a : model.free(e)) {
      sum +=
          a < covariates ? 0 : priors.loadingPrecision(e, a - covariates) * slopes[a] * slopes[a];
    }
    if (e == model.index()) {
      sum +=
          Vectors.dot(
              parameters.thresholds, Matrices.times(priors.thresholds(), parameters.thresholds));
      sum +=
          model.hasCost() ? 2 * priors.costRate() * parameters.costScale * parameters.costScale : 0;
    }
    return sum;
  }

  /** Brings the equation's shock back to a variance of one. */
  private void stretch(int e, List<Block> blocks, FactorParameters parameters) {
    double stretch = 1 / Math.sqrt(parameters.variances[e]);
    parameters.variances[e] = 1;
    parameters.slopes[e] = Vectors.scaled(parameters.slopes[e], stretch);
    parameters.cuts[e] = Vectors.scaled(parameters.cuts[e], stretch);
    if (e == model.index()) {
      parameters.thresholds = Vectors.scaled(parameters.thresholds, stretch);
      parameters.costScale *= model.hasCost() ? stretch : 1;
    }
    blocks.forEach(block -> Vectors.addTo(block.responses[e], stretch - 1, block.responses[e]));
  }
}
