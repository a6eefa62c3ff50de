package roy.econometrics.mte;

import java.io.Serializable;
import roy.econometrics.smoothing.Kernel;

/**
 * The choices of a semiparametric estimator.
 *
 * @param bandwidth of the local quadratic that gives the curve
 * @param residualBandwidth of the local linear regressions that give the double residuals
 */
public record Smoothing(Kernel kernel, double bandwidth, double residualBandwidth)
    implements Serializable {
  /** The paper's footnotes 19 and 20. */
  public static final Smoothing PAPER = new Smoothing(Kernel.GAUSSIAN, 0.322, 0.05);
}
