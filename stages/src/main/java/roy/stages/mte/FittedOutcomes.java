package roy.stages.mte;

import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MeanOutcomes;
import roy.econometrics.mte.MteSample;
import roy.stages.estimates.Estimates;

/** The mean outcomes that each estimator's fit implies, for its checks and its audit. */
final class FittedOutcomes {
  private FittedOutcomes() {}

  /** Whether it models each arm, and not only the mean over both. */
  static boolean hasArms(Estimator estimator) {
    return estimator instanceof NormalEstimator
        || (estimator instanceof SplineEstimator
            && estimator.name().equals(SplineEstimator.SEPARATE));
  }

  static MeanOutcomes of(Estimator estimator, MteDesign design, Estimates parameters) {
    MteSample net = estimator.net(design.sample, parameters);
    MeanOutcomes own = withoutCommonTerms(estimator, net, parameters);
    double[] common = Vectors.plus(design.sample.outcome(), -1, net.outcome());
    return new MeanOutcomes(
        own.propensity(),
        Vectors.plus(own.untreated(), 1, common),
        Vectors.plus(own.treated(), 1, common));
  }

  private static MeanOutcomes withoutCommonTerms(
      Estimator estimator, MteSample sample, Estimates parameters) {
    if (estimator instanceof NormalEstimator) {
      return MeanOutcomes.normal(sample, NormalEstimator.maximum(parameters, 0));
    }
    return estimator instanceof SplineEstimator own && hasArms(own)
        ? MeanOutcomes.separate(
            sample,
            sample.propensity(own.link(), parameters.values(Estimator.CHOICE)).probabilities(),
            own.spline())
        : MeanOutcomes.pooled(sample, estimator.model(parameters));
  }
}
