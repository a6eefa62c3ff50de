package roy.stages.mte;

import roy.econometrics.mte.MteSample;
import roy.econometrics.smoothing.SingleIndex;

/**
 * The index of X on which the density of the propensity is conditioned: the paper's footnote 25.
 */
enum Conditioning {
  /** No effects are computed from that density; the figures use the gain. */
  NONE,
  /** X(δ1 − δ0). */
  GAIN,
  /** Ichimura's index of E(P | X). */
  SLS;

  /** Each person's index. */
  double[] of(MteSample sample, double[] propensity, double[] gain) {
    return this == SLS
        ? SingleIndex.fit(propensity, sample.x().columns(), sample.weights())
        : sample.xTimes(gain);
  }
}
