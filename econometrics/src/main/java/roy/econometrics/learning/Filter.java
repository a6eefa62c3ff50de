package roy.econometrics.learning;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** Follows the beliefs of one case through its history, and sums up what its signals say. */
final class Filter {
  /** Gets the beliefs with which a period's choice is made. */
  @FunctionalInterface
  interface Visitor {
    void before(Cases.Step step, Beliefs beliefs);
  }

  /** Of the grades and wages that are seen, given the earlier ones. */
  final double logLikelihood;

  /** The value that the case gives its missing outcome. */
  final double imputed;

  /** By ability: the sum of its signals' precisions, and of the signals times those. */
  private final double[] precisions;

  private final double[] sums;

  Filter(
      LearningModel model,
      Cases.Case one,
      FirstStage parameters,
      double[] explained,
      Beliefs prior,
      Visitor visitor) {
    Beliefs beliefs = prior.copy();
    precisions = new double[model.abilities()];
    sums = new double[model.abilities()];
    double log = 0;
    double filled = Double.NaN;
    for (Cases.Step step : one.steps()) {
      beliefs.seeShocks(parameters.yearEffects(), step.year());
      visitor.before(step, beliefs);
      for (Cases.Signal signal : step.signals()) {
        int ability = model.outcomes().get(signal.equation()).ability();
        double shift = signal.indexed() ? parameters.indices()[signal.equation()][0] : 0;
        double stretch = signal.indexed() ? parameters.indices()[signal.equation()][1] : 1;
        double noise = parameters.noise(signal.equation(), signal.variance(), signal.indexed());
        double spread = beliefs.covariance(ability, ability) + noise;
        double value = (signal.value() - shift) / stretch - explained[signal.number()];
        if (Double.isNaN(signal.value())) {
          value = beliefs.mean[ability] + one.node() * Math.sqrt(spread);
          filled = shift + stretch * (value + explained[signal.number()]);
        } else {
          double error = value - beliefs.mean[ability];
          log -=
              StandardNormal.LOG_ROOT_TWO_PI
                  + 0.5 * (error * error / spread + Elementary.log(spread * stretch * stretch));
        }
        beliefs.observe(ability, value, noise);
        precisions[ability] += 1 / noise;
        sums[ability] += value / noise;
      }
    }
    logLikelihood = log;
    imputed = filled;
  }

  /** The posterior of u, where the abilities are root · u and u is standard normal beforehand. */
  Beliefs standardised(double[][] root) {
    int size = root.length;
    double[] mean = new double[size];
    double[][] covariance = Matrices.identity(size);
    for (int a = 0; a < size; a++) {
      if (precisions[a] > 0) {
        double[] lean = Matrices.times(covariance, root[a]);
        double spread = Vectors.dot(root[a], lean) + 1 / precisions[a];
        Vectors.addTo(mean, (sums[a] / precisions[a] - Vectors.dot(root[a], mean)) / spread, lean);
        for (int b = 0; b < size; b++) {
          Vectors.addTo(covariance[b], -lean[b] / spread, lean);
        }
      }
    }
    Beliefs posterior = Beliefs.prior(covariance, 0);
    System.arraycopy(mean, 0, posterior.mean, 0, size);
    return posterior;
  }
}
