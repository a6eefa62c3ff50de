package roy.econometrics.mte;

import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Vectors;

/** An interval of propensities, with its ends. */
public record Support(double low, double high) {
  public static final Support FULL = new Support(0, 1);

  /** The propensities that both treated and untreated people have: the paper's footnote 18. */
  public static Support common(double[] propensity, double[] treated) {
    Support common = overlap(propensity, treated);
    if (!(common.width() > 0)) {
      throw new EstimationException(
          "Treated and untreated people share no range of propensities, so there is no common support. The choice equation predicts too well, or not at all, or the instrument is a plain lottery. Bounds need no such range.");
    }
    return common;
  }

  /** The same, where it may be a single point. */
  public static Support overlap(double[] propensity, double[] treated) {
    double[] low = {1, 1};
    double[] high = {0, 0};
    for (int i = 0; i < propensity.length; i++) {
      int arm = (int) treated[i];
      low[arm] = Math.min(low[arm], propensity[i]);
      high[arm] = Math.max(high[arm], propensity[i]);
    }
    double from = Math.max(low[0], low[1]);
    return new Support(from, Math.max(from, Math.min(high[0], high[1])));
  }

  public double width() {
    return high - low;
  }

  public boolean contains(double p) {
    return p >= low && p <= high;
  }

  public double clamp(double p) {
    return Math.max(low, Math.min(high, p));
  }

  /** The middles of this many equal cells. */
  public double[] midpoints(int cells) {
    return Vectors.generate(cells, j -> low + width() * (j + 0.5) / cells);
  }
}
