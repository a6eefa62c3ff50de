package roy.econometrics.mte;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.choice.Link;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * A choice equation by Fisher's scoring, in which each step is a weighted regression. So it can
 * absorb fixed effects, and with the linear link it is that one regression. People who have no
 * choice take no part.
 *
 * @param coefficients as in {@link ChoiceTerms}, with those that make some choices certain
 * @param kept the regressors that are identified among those who have a choice, with their {@code
 *     estimates} there
 */
public record ScoredChoice(
    double[] coefficients, int[] kept, double[] estimates, double[][] covariance) {
  private static final int MOST_STEPS = 100;

  /** In the root mean square of a step's change in the index. The step after it is far smaller. */
  private static final double TOLERANCE = 1e-5;

  private static final double LONGEST_STEP = 3;

  /** {@code start} is empty, or the coefficients of an earlier fit. */
  public static ScoredChoice fit(MteSample all, Link link, double[] start, Sampling sampling) {
    double[] certainty = Arrays.copyOf(all.choiceTerms().certainty(), all.z().rank());
    int[] free = Vectors.where(all.zTimes(certainty), index -> Math.abs(index) < 1);
    MteSample sample = free.length == all.rows() ? all : all.take(free);
    int[] used = new Semidefinite(sample.z().columns().gram()).kept();
    Columns z = sample.z().columns().select(used);
    List<Groups> sets = all.choiceTerms().effects().stream().map(set -> set.take(free)).toList();
    List<Groups> clusters = sampling.clusters().stream().map(set -> set.take(free)).toList();
    boolean robust = link == Link.LINEAR || sampling.weighted() || !clusters.isEmpty();
    double[] index = start.length == 0 ? new double[free.length] : sample.zTimes(start);
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] target = sample.treated().clone();
      double[] weights = sample.weights().clone();
      if (link != Link.LINEAR) {
        linearise(link, index, target, weights);
      }
      LinearRegression model =
          new LinearRegression(
              LinearProblem.of(target, z, robust && start.length == 0 ? Vcov.HC0 : Vcov.CLASSICAL)
                  .sampled(weights, clusters)
                  .absorbing(sets));
      LinearFit fit = model.fit(LinearRegression.Estimator.TSLS, 0);
      List<double[]> effects = sets.isEmpty() ? List.of() : model.fixedEffects(fit);
      double[] change = Vectors.plus(z.select(fit.kept()).times(fit.coefficients()), -1, index);
      IntStream.range(0, sets.size())
          .forEach(
              set ->
                  Vectors.addTo(change, 1, Vectors.take(effects.get(set), sets.get(set).codes())));
      if (link == Link.LINEAR || Vectors.norm(change) < TOLERANCE * Math.sqrt(change.length)) {
        int[] kept = IntStream.of(fit.kept()).map(j -> used[j]).toArray();
        double[][] transform =
            Stream.of(all.z().transform())
                .map(row -> Vectors.take(row, kept))
                .toArray(double[][]::new);
        double[] slopes = Matrices.times(transform, fit.coefficients());
        return new ScoredChoice(
            Vectors.concat(
                Vectors.plus(slopes, 1, certainty),
                byOwnNumber(effects, sets, sample.choiceTerms().effects())),
            kept,
            Vectors.take(slopes, kept),
            Matrices.scaled(
                Matrices.select(Matrices.sandwich(transform, fit.covariance()), kept),
                robust ? 1 : fit.residualDf() / fit.weightedSquares()));
      }
      Vectors.addTo(
          index,
          Math.min(1, LONGEST_STEP / Math.max(Vectors.max(change), -Vectors.min(change))),
          change);
    }
    throw new EstimationException(
        "The likelihood of the choice has no maximum: some terms predict the choice of some rows exactly. Merge their categories, or set link = \"linear\".");
  }

  /** Turns choices and sampling weights into the outcomes and weights of the next regression. */
  private static void linearise(Link link, double[] index, double[] target, double[] weights) {
    double[] p = link.probabilities(index);
    for (int i = 0; i < p.length; i++) {
      double variance = Math.max(1e-12, p[i] * (1 - p[i]));
      double density = link == Link.LOGIT ? variance : Math.max(1e-12, link.density(index[i]));
      target[i] = index[i] + (target[i] - p[i]) / density;
      weights[i] *= density * density / variance;
    }
  }

  private static double[] byOwnNumber(List<double[]> effects, List<Groups> sets, List<Groups> own) {
    return Vectors.concat(
        IntStream.range(0, sets.size())
            .mapToObj(
                set ->
                    Vectors.with(
                        new double[own.get(set).count()],
                        own.get(set).codes(),
                        Vectors.take(effects.get(set), sets.get(set).codes())))
            .toArray(double[][]::new));
  }
}
