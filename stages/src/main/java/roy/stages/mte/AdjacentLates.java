package roy.stages.mte;

import roy.data.Numbers;
import roy.econometrics.mte.Support;
import roy.stages.estimates.Estimates;

/**
 * The comparisons of Table 4(b). A LATE is the mean of the MTE at two points 0.04 apart, and each
 * is set against the one that starts 0.08 later.
 */
final class AdjacentLates {
  static final int COUNT = 12;
  static final String SUFFIX = "_late";

  private AdjacentLates() {}

  /** The term of a comparison, which names the start of its first LATE. */
  static String term(int k) {
    return "from_" + Numbers.fixed(0.08 * k, 2);
  }

  /** Takes the curve at u = 0, 0.01, ..., 1. */
  static void put(Estimates results, String estimator, double[] curve) {
    for (int k = 0; k < COUNT; k++) {
      int at = 8 * k;
      results.put(
          estimator + SUFFIX,
          term(k),
          (curve[at] + curve[at + 4] - curve[at + 8] - curve[at + 12]) / 2);
    }
  }

  /** Whether both LATEs of a comparison reach into the support. */
  static boolean isSupported(int k, Support support) {
    return 0.08 * k + 0.04 >= support.low() && 0.08 * k + 0.08 <= support.high();
  }
}
