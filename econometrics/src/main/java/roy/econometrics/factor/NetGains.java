package roy.econometrics.factor;

import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;

/**
 * Gains net of the cost of college, for a group of people, in a model with the restriction of
 * section 7. The cost has a shock, so each simulated person is put in one group.
 *
 * @param gain the mean of the gross gain less the cost
 * @param negative the share for whom that turns out negative
 * @param lower the group's mean total without college
 */
public record NetGains(double gain, double negative, double cost, double lower) {
  /** For those who choose a level. */
  public static NetGains choosing(PotentialOutcomes people, int level) {
    double[] index = fullIndex(people);
    return of(
        people,
        index,
        Vectors.generate(
            index.length, i -> (index[i] > 0) == (level == 1) ? people.everyone()[i] : 0));
  }

  public static NetGains atMargin(PotentialOutcomes people) {
    return of(people, new double[people.index.length], people.atMargin(0));
  }

  public static NetGains everyone(PotentialOutcomes people) {
    return of(people, fullIndex(people), people.everyone());
  }

  private static double[] fullIndex(PotentialOutcomes people) {
    return Vectors.plus(people.index, 1, people.population.shocks[people.population.model.index()]);
  }

  /**
   * The index is the expected net gain over the deviation of the cost's shock. The outcomes' shocks
   * are integrated out, so that what is zero or a half at the margin comes out so exactly.
   */
  private static NetGains of(PotentialOutcomes people, double[] index, double[] weights) {
    FactorParameters parameters = people.parameters;
    double[] expected = Vectors.scaled(index, parameters.costDeviation());
    double[] loadings = Vectors.plus(parameters.totalLoadings(1), -1, parameters.totalLoadings(0));
    double[] unknown =
        Vectors.generate(
            loadings.length, k -> parameters.model().factors().get(k).known() ? 0 : loadings[k]);
    double[] withFactors = Vectors.plus(expected, 1, people.factors.times(unknown));
    double deviation =
        Math.sqrt(parameters.totalShockVariance(0) + parameters.totalShockVariance(1));
    double negative = 0;
    for (int i = 0; i < index.length; i++) {
      negative +=
          weights[i] == 0 ? 0 : weights[i] * StandardNormal.cdf(-withFactors[i] / deviation);
    }
    double gain = Vectors.mean(expected, weights);
    double lower = Vectors.mean(people.total(0), weights);
    return new NetGains(
        gain,
        negative / Vectors.sum(weights),
        Vectors.mean(people.total(1), weights) - lower - gain,
        lower);
  }
}
