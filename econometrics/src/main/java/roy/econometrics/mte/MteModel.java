package roy.econometrics.mte;

import roy.econometrics.choice.Link;

/**
 * An estimated or a true MTE, with all that a counterfactual needs.
 *
 * @param choice γ
 * @param gain δ1 − δ0
 */
public record MteModel(Link link, double[] choice, double[] gain, Curve curve) {
  public Effects effects(MteSample sample) {
    return Effects.of(curve, link, sample.zTimes(choice), sample.xTimes(gain), sample.weights());
  }
}
