package roy.econometrics.factor;

import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * What is left uncertain when a person knows some of the factors, at the mean of the covariates
 * (Table 9, Figures 9 and 10). Each quantity is a sum over levels, with a sign for each.
 */
public final class Forecasts {
  private final PotentialOutcomes people;
  private final FactorParameters parameters;
  private final Population population;
  private final Set<Integer> known;
  private final Columns meanCovariates;

  public Forecasts(PotentialOutcomes people, Set<Integer> known, double[] meanCovariates) {
    this.people = people;
    this.parameters = people.parameters;
    this.population = people.population;
    this.known = known;
    this.meanCovariates =
        Columns.of(1, DoubleStream.of(meanCovariates).mapToObj(m -> new double[] {m}).toList());
  }

  /** The distribution of the error in forecasting the total. */
  public NormalMixture totalError(double[] signs) {
    return error(loadings(signs), shockVariance(signs));
  }

  /** That of the gain less the cost. As in the paper, the cost's shock counts as unknown here. */
  public NormalMixture netGainError() {
    return netError(new double[] {-1, 1});
  }

  /** That of any such sum less the cost. */
  public NormalMixture netError(double[] signs) {
    return error(
        Vectors.plus(loadings(signs), -1, parameters.costLoadings()),
        shockVariance(signs) + parameters.costDeviation() * parameters.costDeviation());
  }

  private double[] loadings(double[] signs) {
    double[] sum = new double[population.model.factors().size()];
    for (int level = 0; level < signs.length; level++) {
      Vectors.addTo(sum, signs[level], parameters.totalLoadings(level));
    }
    return sum;
  }

  private double shockVariance(double[] signs) {
    return Vectors.sum(
        Vectors.generate(
            signs.length, s -> signs[s] * signs[s] * parameters.totalShockVariance(s)));
  }

  private NormalMixture error(double[] loadings, double shockVariance) {
    NormalMixture sum = NormalMixture.normal(shockVariance);
    for (int k = 0; k < loadings.length; k++) {
      sum = known.contains(k) ? sum : sum.plus(parameters.factor(k).times(loadings[k]));
    }
    return sum;
  }

  /** One period's earnings at one level: exp(loadings'θ) times a shock with these moments. */
  private record Part(double[] loadings, double mean, double variance) {}

  /** The mean over people of the variance of their earnings, given what they know. */
  public double earningsVariance(double[] signs) {
    List<Part> parts =
        IntStream.range(0, population.model.index())
            .filter(population.paths::containsKey)
            .mapToObj(e -> part(e, signs[population.model.equation(e).level()]))
            .toList();
    double sum = 0;
    for (int t = 0; t < parts.size(); t++) {
      for (int u = 0; u < parts.size(); u++) {
        Part a = parts.get(t);
        Part b = parts.get(u);
        double joint = 1;
        double foreseen = 1;
        for (int k = 0; k < a.loadings().length; k++) {
          NormalMixture factor = parameters.factor(k);
          double together = factor.momentGenerating(a.loadings()[k] + b.loadings()[k]);
          joint *= together;
          foreseen *=
              known.contains(k)
                  ? together
                  : factor.momentGenerating(a.loadings()[k])
                      * factor.momentGenerating(b.loadings()[k]);
        }
        sum += a.mean() * b.mean() * (joint - foreseen) + (t == u ? a.variance() * joint : 0);
      }
    }
    return sum;
  }

  private Part part(int e, double sign) {
    Period period = population.period(e).orElseThrow();

    double size =
        sign * Elementary.exp(period.toLog() * parameters.explained(e, meanCovariates)[0]);
    return new Part(
        Vectors.scaled(parameters.loadings(e), period.toLog()),
        size * people.risk(e).mean(),
        size * size * people.risk(e).variance());
  }
}
