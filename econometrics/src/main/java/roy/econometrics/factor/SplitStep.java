package roy.econometrics.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.mcmc.RandomWalk;
import roy.econometrics.random.RandomStream;

/**
 * Where just two continuous outcomes of a level load on a factor, the data gives the product of
 * their loadings well, and the ratio poorly. This step stretches one loading and shrinks the other,
 * and keeps both outcomes' variances. That ridge is too curved for {@link CovarianceStep}.
 */
final class SplitStep {
  private static final int STEPS = 5;

  private final FactorModel model;
  private final Priors priors;
  private final int factor;
  private final int first;
  private final int second;
  private final RandomWalk walk = new RandomWalk(new double[] {0.05});

  private SplitStep(FactorModel model, Priors priors, int factor, int first, int second) {
    this.model = model;
    this.priors = priors;
    this.factor = factor;
    this.first = first;
    this.second = second;
  }

  static List<SplitStep> of(FactorModel model, Priors priors) {
    List<SplitStep> steps = new ArrayList<>();
    for (int k = 0; k < model.factors().size(); k++) {
      for (int level = 0; level < model.levels(); level++) {
        int factor = k;
        Equation.Domain domain = Equation.Domain.at(level);
        int[] pair =
            IntStream.of(Packing.continuous(model))
                .filter(
                    e ->
                        model.equation(e).loadsOn(factor)
                            && model.equation(e).domain().overlaps(domain))
                .boxed()
                .sorted(Comparator.comparing(e -> model.equation(e).isFree(factor)))
                .mapToInt(e -> e)
                .toArray();
        if (pair.length == 2 && model.equation(pair[1]).isFree(k)) {
          steps.add(new SplitStep(model, priors, k, pair[0], pair[1]));
        }
      }
    }
    return steps;
  }

  void draw(
      CollapsedLikelihood likelihood,
      FactorParameters parameters,
      boolean tune,
      RandomStream random) {
    double logStretch =
        walk.walk(
                at -> {
                  FactorParameters moved = parameters.copy();
                  double logJacobian = stretch(moved, at[0]);
                  return Double.isNaN(logJacobian)
                      ? Double.NEGATIVE_INFINITY
                      : likelihood.log(moved) + priors.logDensityWhenPacked(moved) + logJacobian;
                },
                new double[1],
                STEPS,
                tune,
                random)[0];
    stretch(parameters, logStretch);
  }

  /**
   * Gives the log Jacobian in packed coordinates, up to a constant, or NaN if a variance is
   * negative.
   */
  private double stretch(FactorParameters at, double logStretch) {
    double stretch = Elementary.exp(logStretch);
    double logJacobian = scale(at, first, stretch) + scale(at, second, 1 / stretch);
    if (!model.equation(first).isFree(factor)) {
      // The first loading is fixed, so the factor is stretched in its place.
      at.factors[factor] = at.factors[factor].times(stretch);
      for (int e = 0; e < at.slopes.length; e++) {
        int slot = model.equation(e).slot(factor);
        if (Arrays.binarySearch(model.free(e), slot) >= 0) {
          at.slopes[e][slot] /= stretch;
          logJacobian -= logStretch;
        }
      }
    }
    at.applyTies();
    return logJacobian;
  }

  private double scale(FactorParameters at, int e, double by) {
    double loading = at.loading(e, factor);
    at.variances[e] += (1 - by * by) * loading * loading * at.factors[factor].variance();
    boolean free = model.equation(e).isFree(factor);
    at.slopes[e][model.equation(e).slot(factor)] *= free ? by : 1;
    return at.variances[e] > 0
        ? (free ? Elementary.log(by) : 0) - Elementary.log(at.variances[e])
        : Double.NaN;
  }
}
