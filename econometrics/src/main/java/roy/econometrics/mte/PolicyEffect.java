package roy.econometrics.mte;

import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;

/**
 * What a policy that changes the instruments does: the paper's section I.A. It moves a person when
 * their resistance lies between their old and their new propensity.
 *
 * @param prte the change in the mean outcome per net person moved, within the curve's range
 * @param outsideSupport the share of all moves whose resistance lies outside the common support
 * @param movedOut the share of all moves that are out of treatment
 */
public record PolicyEffect(
    double before, double after, double prte, double outsideSupport, double movedOut) {
  /**
   * Evaluates a policy.
   *
   * @param baseline each person's index Z'γ without the policy
   * @param changed and with it
   * @param gain each person's x'(δ1 − δ0)
   */
  public static PolicyEffect of(
      Curve curve,
      Link link,
      double[] baseline,
      double[] changed,
      double[] gain,
      double[] weights,
      Support support) {
    Support range = curve.range();
    double[] from = link.probabilities(baseline);
    double[] to = link.probabilities(changed);
    double net = 0;
    double total = 0;
    double gross = 0;
    double inside = 0;
    double out = 0;
    for (int i = 0; i < from.length; i++) {
      double moved = range.clamp(to[i]) - range.clamp(from[i]);
      net += weights[i] * moved;
      total +=
          weights[i]
              * (gain[i] * moved
                  + curve.integralToIndex(link, changed[i])
                  - curve.integralToIndex(link, baseline[i]));
      gross += weights[i] * Math.abs(to[i] - from[i]);
      inside += weights[i] * Math.abs(support.clamp(to[i]) - support.clamp(from[i]));
      out += weights[i] * Math.max(0, from[i] - to[i]);
    }
    // With no net movement beyond rounding, there is nobody to divide by.
    double prte = Math.abs(net) > 1e-10 * Vectors.sum(weights) ? total / net : Double.NaN;
    return new PolicyEffect(
        Vectors.mean(from, weights),
        Vectors.mean(to, weights),
        prte,
        1 - inside / gross,
        out / gross);
  }
}
