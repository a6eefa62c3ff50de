package roy.econometrics.mte;

import roy.econometrics.choice.Link;
import roy.econometrics.distribution.StandardNormal;

/**
 * The MTE under joint normality: equation 10, with S = 1 when Z'γ > V. The printed equation has the
 * opposite sign on the slope.
 *
 * @param selectionSlope σ1V − σ0V, negative when people select on their gain
 */
public record NormalCurve(double selectionSlope) implements Curve {
  @Override
  public Support range() {
    return Support.FULL;
  }

  @Override
  public double at(double resistance) {
    return selectionSlope * StandardNormal.quantile(resistance);
  }

  @Override
  public double integral(double resistance) {
    return -selectionSlope * StandardNormal.density(StandardNormal.quantile(resistance));
  }

  @Override
  public double atIndex(Link link, double index) {
    return link == Link.PROBIT ? selectionSlope * index : at(link.probability(index));
  }

  @Override
  public double integralToIndex(Link link, double index) {
    return link == Link.PROBIT
        ? -selectionSlope * StandardNormal.density(index)
        : integral(link.probability(index));
  }
}
