package roy.econometrics.regression;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * Poisson pseudo-maximum likelihood with fixed effects, E(y) = exp(x'β + effects + offset), by
 * iterated weighted least squares (Correia, Guimarães and Zylkin 2020).
 *
 * @param model the last step's regression, whose coefficients and sandwich are the likelihood's
 * @param separated the rows with an outcome of zero whose mean still falls without end
 */
public record PoissonRegression(
    LinearRegression model, LinearFit fit, double[] means, int[] separated) {
  private static final int MOST_STEPS = 200;

  /** Of a change in the index. Steps converge quadratically, so the last leaves far less. */
  private static final double TOLERANCE = 1e-9;

  /** A mean below this share of the average that still falls fast is going to zero. */
  private static final double VANISHING = 1e-9;

  /** Takes a problem without instruments, whose outcome is not negative. */
  public static PoissonRegression fit(
      LinearProblem problem, List<GroupSlopes.Slope> slopes, double[] offset) {
    double[] y = problem.outcome();
    double average = Vectors.mean(y, problem.weights());
    double[] index = Vectors.map(y, value -> Elementary.log((value + average) / 2));
    double before = Double.NEGATIVE_INFINITY;
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] at = index;
      double[] means = Elementary.exp(at);
      double[] weights = Vectors.product(problem.weights(), means);
      double[] working = Vectors.generate(y.length, i -> at[i] - offset[i] + y[i] / means[i] - 1);
      LinearRegression model =
          new LinearRegression(
              new LinearProblem(
                  working,
                  problem.exogenous(),
                  problem.endogenous(),
                  problem.instruments(),
                  weights,
                  problem.fixedEffects(),
                  problem.inference()),
              new FixedEffects(problem.fixedEffects(), slopes, weights, false));
      double[] residuals = model.residuals(LinearRegression.Estimator.TSLS, 0);
      double[] change = Vectors.generate(y.length, i -> y[i] / means[i] - 1 - residuals[i]);
      int[] falling =
          IntStream.range(0, y.length)
              .filter(i -> y[i] == 0 && means[i] < VANISHING * average && change[i] < -0.5)
              .toArray();
      double moved = Math.sqrt(Vectors.mean(Vectors.product(change, change), weights));
      if ((falling.length > 0 && step > 10) || moved < TOLERANCE) {
        return new PoissonRegression(
            model, model.fit(LinearRegression.Estimator.TSLS, 0), means, falling);
      }
      // The start is no point of the model, so the first step is always taken whole.
      double length = 1;
      while (length > 1e-6
          && !(height(problem, Vectors.plus(at, length, change))
              >= before - 1e-10 * Math.abs(before))) {
        length /= 2;
      }
      index = Vectors.plus(at, length, change);
      before = height(problem, index);
    }
    throw new EstimationException(
        "The Poisson regression did not converge in %d steps. Look for an extreme value of a regressor.",
        MOST_STEPS);
  }

  private static double height(LinearProblem problem, double[] index) {
    return Vectors.dot(
        problem.weights(),
        Vectors.plus(Vectors.product(problem.outcome(), index), -1, Elementary.exp(index)));
  }

  /** With the term in log(y!), which does not depend on the parameters. */
  public double logLikelihood(double[] y, double[] weights) {
    return Vectors.dot(
        weights,
        Vectors.generate(
            y.length, i -> y[i] * Elementary.log(means[i]) - means[i] - Gamma.logGamma(y[i] + 1)));
  }
}
