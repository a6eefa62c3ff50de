package roy.stages.mte;

import roy.econometrics.mte.MeanOutcomes;
import roy.stages.estimates.Estimates;

/** The mean outcomes that each estimator's fit implies, for its checks and its audit. */
final class FittedOutcomes {
  private FittedOutcomes() {}

  /** Whether it models each arm, and not only the mean over both. */
  static boolean hasArms(Estimator estimator) {
    return estimator instanceof NormalEstimator
        || estimator.name().equals(SplineEstimator.SEPARATE);
  }

  static MeanOutcomes of(Estimator estimator, MteDesign design, Estimates parameters) {
    if (estimator instanceof NormalEstimator) {
      return MeanOutcomes.normal(design.sample, NormalEstimator.maximum(parameters, 0));
    }
    return estimator instanceof SplineEstimator own && hasArms(own)
        ? MeanOutcomes.separate(
            design.sample, design.propensity(own.link(), parameters).probabilities(), own.spline())
        : MeanOutcomes.pooled(design.sample, estimator.model(parameters));
  }
}
