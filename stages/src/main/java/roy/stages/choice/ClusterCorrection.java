package roy.stages.choice;

import roy.econometrics.inference.Sampling;
import roy.econometrics.inference.Sandwich;

/**
 * What multiplies a likelihood's clustered covariance, with G clusters, n choices and k parameters.
 */
enum ClusterCorrection {
  /** G / (G − 1). */
  CLUSTERS,
  /** That, and (n − 1) / (n − k). */
  FULL,
  NONE;

  /** Relative to the first. */
  double factor(Sampling sampling, int choices, int parameters) {
    int groups = Sandwich.fewest(sampling.clusters());
    return groups == 0 || this == CLUSTERS
        ? 1
        : this == FULL ? (choices - 1.0) / (choices - parameters) : (groups - 1.0) / groups;
  }
}
