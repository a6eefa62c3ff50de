package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mcmc.RandomWalk;
import roy.econometrics.random.RandomStream;

/**
 * Moves how much people select on a factor that nothing measures, with the factors, their
 * components and the index of the choice all integrated out. Given the index, its correlation ρ
 * with the factor could hardly move, and the counterfactuals follow that correlation.
 *
 * <p>All else moves with ρ along the ridge of the likelihood. That is nearly straight once the
 * slopes of the choice are divided by the deviation of its shock plus the factor's part, which is 1
 * / √(1 − ρ²).
 */
final class SelectionStep {
  private static final int STEPS = 2;

  private final Priors priors;
  private final double factorDeviation;

  /**
   * In the packed parameters: the factor's loading in the choice, the choice's other slopes, and
   * log 1/σ if there is one.
   */
  private final int loading;

  private final int[] slopes;
  private final int[] logScale;
  private final double[] ridge;
  private final RandomWalk walk = new RandomWalk(new double[] {1});

  /** One for each such factor, along the ridges at these parameters. */
  static List<SelectionStep> at(FactorParameters parameters, FactorData data, Priors priors) {
    FactorModel model = parameters.model();
    int[] factors =
        IntStream.range(0, model.index() < 0 ? 0 : model.factors().size())
            .filter(
                k ->
                    Arrays.binarySearch(
                            model.free(model.index()), model.equation(model.index()).slot(k))
                        >= 0)
            .filter(
                k ->
                    model.equations().stream()
                        .noneMatch(
                            e ->
                                e.loadsOn(k)
                                    && e.variable() >= 0
                                    && e.level() == Equation.Domain.ANY))
            .toArray();
    if (factors.length == 0) {
      return List.of();
    }
    Semidefinite information =
        new Semidefinite(
            new LikelihoodGradients(parameters, data, priors).informationAtFixedShapes());
    return IntStream.of(factors)
        .mapToObj(k -> new SelectionStep(parameters, k, information, priors))
        .toList();
  }

  private SelectionStep(FactorParameters at, int factor, Semidefinite information, Priors priors) {
    FactorModel model = at.model();

    this.priors = priors;
    factorDeviation = Math.sqrt(at.factors[factor].variance());
    double[] packed = Packing.pack(at);
    int[] ofChoice = Packing.placesOfChoice(model);
    loading =
        ofChoice[
            Arrays.binarySearch(
                model.free(model.index()), model.equation(model.index()).slot(factor))];
    slopes = IntStream.of(ofChoice).filter(place -> place != loading).toArray();
    logScale = model.hasCost() ? new int[] {packed.length - at.factors.length - 1} : new int[0];
    double[] covariances = information.solve(Matrices.identity(packed.length)[loading]);
    double small = 1e-5;
    ridge =
        Vectors.scaled(
            Vectors.plus(
                straightened(
                    Vectors.plus(packed, small / Math.sqrt(covariances[loading]), covariances)),
                -1,
                straightened(packed)),
            1 / small);
  }

  private double[] straightened(double[] packed) {
    double part = packed[loading] * factorDeviation;
    double deviation = Math.sqrt(1 + part * part);
    return rescaled(packed, 1 / deviation, part / deviation);
  }

  private double[] rescaled(double[] point, double factor, double atLoading) {
    double[] scaled =
        Vectors.with(point, slopes, Vectors.scaled(Vectors.take(point, slopes), factor));
    IntStream.of(logScale).forEach(place -> scaled[place] += Elementary.log(factor));
    scaled[loading] = atLoading;
    return scaled;
  }

  /** It then redraws the components and the index. The factors no longer match them. */
  void draw(List<Block> blocks, FactorParameters parameters, boolean tune, RandomStream random) {
    double[] start = straightened(Packing.pack(parameters));
    DoubleFunction<FactorParameters> along =
        distance -> {
          double[] point = Vectors.plus(start, distance, ridge);
          double deviation = 1 / Math.sqrt(1 - point[loading] * point[loading]);
          FactorParameters moved =
              Packing.unpack(
                  rescaled(point, deviation, point[loading] * deviation / factorDeviation),
                  parameters);
          // The latent values of ordinal variables stay, and so must their cuts.
          System.arraycopy(parameters.cuts, 0, moved.cuts, 0, moved.cuts.length);
          return moved;
        };
    double distance =
        walk.walk(
                at -> {
                  double correlation = start[loading] + at[0] * ridge[loading];
                  return Math.abs(correlation) < 1
                      ? logDensity(blocks, along.apply(at[0]))
                          - (slopes.length + 3)
                              / 2.0
                              * Elementary.log(1 - correlation * correlation)
                      : Double.NEGATIVE_INFINITY;
                },
                new double[1],
                STEPS,
                tune,
                random)[0];
    if (distance != 0) {
      parameters.become(along.apply(distance));
      blocks.forEach(
          block -> Evidence.givenLatentValues(block, parameters).redraw(block, parameters, random));
    }
  }

  private double logDensity(List<Block> blocks, FactorParameters at) {
    double sum = priors.logDensityWhenPacked(at);
    for (Block block : blocks) {
      if (at.thresholds.length > 0 && !Choice.areOrdered(at.limits(block.covariates))) {
        return Double.NEGATIVE_INFINITY;
      }
      sum += Vectors.dot(block.weights, Evidence.givenLatentValues(block, at).logLikelihoods());
    }
    return sum;
  }
}
