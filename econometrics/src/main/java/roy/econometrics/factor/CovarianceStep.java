package roy.econometrics.factor;

import java.util.ArrayList;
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

  private final FactorModel model;
  private final Priors priors;

  /** The equation and factor of each free loading. */
  private final int[][] loadings;

  private final int[] continuous;
  private final RandomWalk walk;
  private final List<SplitStep> splits;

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
    splits = SplitStep.of(model, priors);
    walk = new RandomWalk(Vectors.scaled(scales, 1 / Math.sqrt(people)));
  }

  void draw(List<Cell> cells, FactorParameters parameters, boolean tune, RandomStream random) {
    CollapsedLikelihood likelihood = new CollapsedLikelihood(cells, parameters);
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
              : prior + likelihood.log(parameters);
        };
    set(walk.walk(logDensity, start, STEPS, tune, random), shapes, parameters);
    splits.forEach(step -> step.draw(likelihood, parameters, tune, random));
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
      prior += (3 * mixture.components() - 1) * logScale + priors.logDensity(k, mixture);
    }
    return prior;
  }
}
