package roy.econometrics.factor;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.smoothing.KernelSum;

/** What each person of a population would have at each level of schooling, and what they choose. */
public final class PotentialOutcomes {
  final Population population;
  final FactorParameters parameters;

  /** Less their means, which count among the covariates. */
  final Columns factors;

  /** What the factors add to the index of the choice. */
  final double[] taste;

  /** The index, without its shock. */
  final double[] index;

  final double[][] limits;

  /** For each of the limits, the probability that the index is below it. */
  final double[][] below;

  /** By level, the part of the total that people do not foresee. */
  final double[][] surprises;

  private final double[][][] values;
  private final double[][] totals;
  private final double[][] earnings;
  private final Map<Integer, Period.Risk> risks = new HashMap<>();

  PotentialOutcomes(Population population, FactorParameters parameters) {
    FactorModel model = population.model;
    int n = population.size();
    this.population = population;
    this.parameters = parameters;
    factors =
        Columns.of(
            n,
            IntStream.range(0, model.factors().size())
                .mapToObj(
                    k -> Vectors.take(parameters.factor(k).evenQuantiles(n), population.ranks[k]))
                .toList());
    taste = factors.times(parameters.loadings(model.index()));
    index = Vectors.plus(parameters.explained(model.index(), population.covariates), 1, taste);
    limits = parameters.limits(population.covariates);
    below = below(index, limits);
    values = new double[model.levels()][model.variables()][0];
    totals = new double[model.levels()][n];
    surprises = new double[model.levels()][n];
    earnings = new double[model.levels()][n];
    for (int e = 0; e < model.index(); e++) {
      if (model.equation(e).level() != Equation.Domain.ANY) {
        add(e, model.equation(e));
      }
    }
    for (int level = 0; level < model.levels(); level++) {
      double[] loadings = parameters.totalLoadings(level);
      for (int k = 0; k < loadings.length; k++) {
        if (!model.factors().get(k).known()) {
          Vectors.addTo(surprises[level], loadings[k], factors.get(k));
        }
      }
    }
  }

  private void add(int e, Equation equation) {
    int level = equation.level();
    double[] mean =
        Vectors.plus(
            parameters.explained(e, population.covariates),
            1,
            factors.times(parameters.loadings(e)));
    double deviation = Math.sqrt(parameters.variance(e));
    double[] responses = Vectors.plus(mean, deviation, population.shocks[e]);
    if (values[level][equation.variable()].length == 0) {
      values[level][equation.variable()] = new double[mean.length];
    }
    Simulation.record(parameters, e, responses, i -> level, values[level]);
    Vectors.addTo(totals[level], equation.weight(), responses);
    Vectors.addTo(surprises[level], equation.weight() * deviation, population.shocks[e]);
    population
        .period(e)
        .ifPresent(
            period -> {
              double[] shocks =
                  Objects.requireNonNull(population.paths.get(e)).logSum(parameters.variance(e));
              Vectors.addTo(
                  earnings[level],
                  1,
                  Vectors.map(Vectors.plus(shocks, period.toLog(), mean), Elementary::exp));
            });
  }

  static double[][] below(double[] index, double[][] limits) {
    Choice.requireOrdered(limits);
    double[][] below = new double[limits.length][];
    below[0] = new double[index.length];
    below[limits.length - 1] = Vectors.constant(index.length, 1);
    for (int s = 1; s < limits.length - 1; s++) {
      below[s] = Vectors.map(Vectors.plus(limits[s], -1, index), StandardNormal::cdf);
    }
    return below;
  }

  /** Of an equation that is a period of earnings. */
  Period.Risk risk(int equation) {
    return risks.computeIfAbsent(
        equation,
        e ->
            population
                .period(e)
                .orElseThrow()
                .risk(population.model.equation(e).level(), parameters.variance(e)));
  }

  /** One outcome at one level. */
  public double[] outcome(int level, int variable) {
    return values[level][variable];
  }

  /** The weighted sum of a level's outcomes: the paper's gross utility. */
  public double[] total(int level) {
    return totals[level];
  }

  /** The present value of earnings, in money. It is zero if the population has no periods. */
  public double[] earnings(int level) {
    return earnings[level];
  }

  public double[] everyone() {
    return population.weights;
  }

  /** Weights for the people who choose a level. */
  public double[] choosing(int level) {
    return Vectors.product(everyone(), Vectors.plus(below[level + 1], -1, below[level]));
  }

  /** Weights for the people who are indifferent between a level and the next. */
  public double[] atMargin(int level) {
    return Vectors.product(
        everyone(),
        Vectors.map(Vectors.plus(limits[level + 1], -1, index), StandardNormal::density));
  }

  /** εW: all that moves a person towards schooling and that the data does not show. */
  public double[] inclination() {
    return Vectors.plus(taste, 1, population.shocks[population.model.index()]);
  }

  /**
   * The mean of each variable given εW, at these quantiles of the resistance −εW. For a gain that
   * is the marginal treatment effect (equation 6).
   */
  public UnaryOperator<double[]> byResistance(double[] quantiles) {
    double[] inclination = inclination();
    int[] order = Vectors.order(inclination);
    double[] targets =
        Vectors.map(quantiles, u -> inclination[order[(int) ((1 - u) * order.length)]]);
    KernelSum shock = new KernelSum(1, taste, targets);
    double[] mass = shock.of(everyone());
    return variable -> {
      double[] sums = shock.of(Vectors.product(everyone(), variable));
      return Vectors.generate(sums.length, j -> sums[j] / mass[j]);
    };
  }
}
