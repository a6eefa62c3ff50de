package roy.stages.factor;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.econometrics.distribution.Tails;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.FactorData;
import roy.econometrics.factor.FactorLikelihood;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Simulation;
import roy.econometrics.inference.FitTest;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.smoothing.KernelSum;
import roy.stages.estimates.Estimates;

/** How well some posterior draws fit the data: the likelihood, and the χ² tests of section 7. */
final class Assessment {
  static final String FIT = "fit";
  static final String STATISTICS = "chi_squared";
  static final String DEGREES = "chi_squared_df";
  static final String P_VALUES = "chi_squared_p";
  static final String TOTAL = "total";
  static final int DRAWS = 100;

  private static final int DRAWS_WITH_QUADRATURE = 20;
  private static final int MOST_SIMULATED = 500_000;
  private static final int FEWEST_COPIES = 10;

  private final FactorDesign design;
  private final List<FactorParameters> draws;
  private final List<FactorData> simulated;
  private final double[] logs;

  Assessment(FactorDesign design, List<FactorParameters> draws, RandomStream random) {
    this.design = design;
    this.draws = draws;
    FactorLikelihood likelihood = new FactorLikelihood(design.model, design.data);
    logs =
        spaced(likelihood.isIntegrated() ? DRAWS_WITH_QUADRATURE : DRAWS).stream()
            .mapToDouble(likelihood::log)
            .toArray();
    simulated =
        spaced(Math.max(FEWEST_COPIES, Math.min(DRAWS, MOST_SIMULATED / design.data.people())))
            .stream()
            .map(draw -> Simulation.draw(draw, design.data.covariates(), random).data())
            .toList();
  }

  private List<FactorParameters> spaced(int most) {
    int count = Math.min(most, draws.size());
    return IntStream.range(0, count).mapToObj(j -> draws.get(j * draws.size() / count)).toList();
  }

  double[] logLikelihoods() {
    return logs;
  }

  /** The posterior mean of the log-likelihood lies about half a point a parameter below its top. */
  Estimates estimates() {
    double mean = Vectors.sum(logs) / logs.length;
    int parameters = design.model.parameters();
    Estimates estimates =
        new Estimates()
            .put(FIT, "loglik", mean)
            .put(FIT, "parameters", parameters)
            .put(
                FIT,
                "bic",
                -2 * mean + parameters * (StrictMath.log(Vectors.sum(design.data.weights())) - 1));
    List<Variable> periods = design.spec.outcomes().stream().filter(v -> !v.isDiscrete()).toList();
    if (hasTotal()) {
      test(TOTAL, List.of(this::total), Equation.Domain.ANY, estimates);
    }
    for (int level = 0; level < design.model.levels() && !periods.isEmpty(); level++) {
      if (hasTotal()) {
        test(TOTAL + "_" + level, List.of(this::total), level, estimates);
      }
      if (periods.size() > 1) {
        test(
            "joint_" + level,
            List.of(values(periods.get(0)), values(periods.get(periods.size() - 1))),
            level,
            estimates);
      }
    }
    design.spec.variables().stream()
        .filter(v -> !v.isOutcome() && !v.isDiscrete())
        .forEach(
            v ->
                test(
                    "measurement_" + v.name(), List.of(values(v)), Equation.Domain.ANY, estimates));
    return estimates;
  }

  /** The density of the total, in the data and in the model (Figure 1). */
  Estimates curves() {
    Estimates curves = new Estimates();
    if (!hasTotal()) {
      return curves;
    }
    FitTest.Sample actual = gather(List.of(design.data), List.of(this::total), Equation.Domain.ANY);
    if (actual.weights().length > 1) {
      Curves.Grid grid = Curves.over(actual.values().get(0));
      double bandwidth = KernelSum.silverman(actual.values().get(0), actual.weights());
      BiConsumer<String, FitTest.Sample> put =
          (name, sample) ->
              grid.put(
                  curves,
                  name,
                  KernelSum.density(
                      bandwidth, sample.values().get(0), sample.weights(), grid.points()));
      put.accept("actual", actual);
      put.accept("predicted", gather(simulated, List.of(this::total), Equation.Domain.ANY));
    }
    return curves;
  }

  private boolean hasTotal() {
    return design.spec.variables().stream().anyMatch(v -> v.weight() != 0);
  }

  private Function<FactorData, double[]> values(Variable variable) {
    return data -> data.values()[design.spec.place(variable.name())];
  }

  private double[] total(FactorData data) {
    double[] total = new double[data.people()];
    design.spec.variables().stream()
        .filter(v -> v.weight() != 0)
        .forEach(v -> Vectors.addTo(total, v.weight(), values(v).apply(data)));
    return total;
  }

  private void test(
      String name, List<Function<FactorData, double[]>> variables, int level, Estimates estimates) {
    FitTest test =
        FitTest.ofFitted(
            gather(List.of(design.data), variables, level), gather(simulated, variables, level));
    put(name, test.statistic(), test.df(), estimates);
  }

  /** Adds a test, if it has any degrees of freedom. */
  static void put(String name, double statistic, int df, Estimates estimates) {
    if (df > 0) {
      estimates
          .put(STATISTICS, name, statistic)
          .put(DEGREES, name, df)
          .put(P_VALUES, name, Tails.chiSquared(statistic, df));
    }
  }

  /** The variables of the people at a level, among those who have them all in the real data. */
  private FitTest.Sample gather(
      List<FactorData> samples, List<Function<FactorData, double[]>> variables, int level) {
    double[] sum =
        variables.stream()
            .map(v -> v.apply(design.data))
            .reduce((a, b) -> Vectors.plus(a, 1, b))
            .orElseThrow();
    int[] complete = Vectors.where(sum, Double::isFinite);
    Function<Function<FactorData, double[]>, double[]> stacked =
        variable ->
            Vectors.concat(
                samples.stream()
                    .map(
                        data ->
                            Vectors.take(
                                variable.apply(data),
                                IntStream.of(complete)
                                    .filter(
                                        i ->
                                            level == Equation.Domain.ANY
                                                || data.levels()[i] == level)
                                    .toArray()))
                    .toArray(double[][]::new));
    return new FitTest.Sample(
        Columns.of(variables.stream().map(stacked).toArray(double[][]::new)),
        stacked.apply(data -> design.data.weights()));
  }
}
