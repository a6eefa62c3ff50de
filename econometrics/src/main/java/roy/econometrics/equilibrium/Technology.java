package roy.econometrics.equilibrium;

import java.util.Arrays;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The CES aggregate of the two skills. Capital follows a fixed interest rate, so output net of its
 * cost is linear in that aggregate, and the capital share is absorbed in the level.
 *
 * @param slope ρ − 1, which is minus one over the elasticity of substitution
 * @param changeYears for how long log(a / (1 − a)) = δ0 + δ1·t rises
 * @param level the logarithm of neutral productivity
 */
public record Technology(
    double slope, double intercept, double trend, int first, int changeYears, Series level) {
  /** The log price of each skill. */
  public double[] prices(int year, double highSchool, double college) {
    double bias = intercept + trend * Math.max(0, Math.min(changeYears, year - first));
    double share = Link.LOGIT.probability(bias);
    double ratio = Elementary.log(college / highSchool);
    double rho = 1 + slope;
    double aggregate =
        Math.abs(rho) < 1e-9
            ? share * ratio
            : StrictMath.log1p(share * StrictMath.expm1(rho * ratio)) / rho;
    double low = level.at(year) + Elementary.log(1 - share) - slope * aggregate;
    return new double[] {low, low + bias + slope * ratio};
  }

  /** With the productivity that pays the actual wage bill in each of some years. */
  Technology levelled(Flows flows, Prices prices, Prices actual, int years) {
    Technology bare =
        new Technology(slope, intercept, trend, first, changeYears, Series.constant(0));
    return new Technology(
        slope,
        intercept,
        trend,
        first,
        changeYears,
        Series.of(
            first,
            years,
            year -> {
              double[] supplies = Arrays.copyOf(flows.at(year, prices), 2);
              return Elementary.log(
                  Vectors.dot(supplies, Elementary.exp(actual.at(year)))
                      / Vectors.dot(
                          supplies, Elementary.exp(bare.prices(year, supplies[0], supplies[1]))));
            }));
  }
}
