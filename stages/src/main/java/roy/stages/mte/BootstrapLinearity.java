package roy.stages.mte;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.inference.BootstrapTests;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.LinearityTest;
import roy.econometrics.mte.MteSample;
import roy.econometrics.random.Resample;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimates;

/**
 * Controls the size of the four linearity tests together, by the first step of Romano and Wolf
 * (2005): the smallest p-value is compared with its own distribution over recentred replicates. It
 * does so for the analytic tests of Table 4(a), and for those of Table A-5, whose covariance is the
 * bootstrap's.
 */
record BootstrapLinearity(Equations equations, Link link, int bootstrap)
    implements ReplicatedStage {
  static final String BOOTSTRAPPED = "linearity_bootstrap";
  static final double LEVEL = 0.1;

  private record Replicate(Equations equations, Link link) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      MteDesign design = new MteDesign(equations, context);
      Estimates point = Estimates.from(context.input(Estimator.PARAMETERS));
      BiFunction<Long, Integer, Resample> resamples = design.resamples();
      return number ->
          Draws.attempt(() -> estimate(design, resamples.apply(context.seed(), number), point));
    }

    private Estimates estimate(MteDesign design, Resample resample, Estimates point) {
      MteSample sample = design.sample.resample(resample);
      List<Groups> clusters =
          design.sampling.clusters().stream().map(groups -> groups.take(resample.rows())).toList();
      Estimates results = new Estimates();
      for (LinearityTest test :
          LinearityTest.fit(
              sample,
              sample.fitChoice(link, point.values(Estimator.CHOICE)),
              resample.counts(),
              clusters)) {
        String group = TestLinearity.coefficients(test.degree());
        results
            .put(group, test.nonlinear())
            .put(".p", TestLinearity.term(test.degree()), test.pValue(point.values(group)));
      }
      return results;
    }
  }

  @Override
  public int replicates() {
    return bootstrap;
  }

  @Override
  public Task task() {
    return new Replicate(equations, link);
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Draws draws = Draws.from(context.input(REPLICATES), context::warn);
    Estimates point = Estimates.from(context.input(Estimator.PARAMETERS));
    List<Estimates> replicates = List.copyOf(draws.byReplicate().values());
    Estimates results = new Estimates();
    if (replicates.isEmpty()) {
      return Map.of(Estimates.TABLE, results.toTable());
    }
    adjust(
        results,
        TestLinearity.GROUP,
        Vectors.min(point.values(".p")),
        replicates.stream().mapToDouble(r -> Vectors.min(r.values(".p"))).toArray());

    double[] smallest = Vectors.constant(replicates.size(), 1);
    for (int degree = 2; degree <= LinearityTest.HIGHEST_DEGREE; degree++) {
      String group = TestLinearity.coefficients(degree);
      double[][] covariance =
          BootstrapTests.covariance(
              point.terms(group).stream()
                  .map(term -> draws.values(group, term))
                  .toArray(double[][]::new));
      LinearityTest test = new LinearityTest(degree, point.values(group), covariance);
      results.put(BOOTSTRAPPED, TestLinearity.term(degree), test.pValue(new double[degree - 1]));
      Arrays.setAll(
          smallest, b -> Math.min(smallest[b], test.pValue(replicates.get(b).values(group))));
    }
    adjust(results, BOOTSTRAPPED, Vectors.min(results.values(BOOTSTRAPPED)), smallest);
    return Map.of(Estimates.TABLE, results.toTable());
  }

  private static void adjust(Estimates results, String group, double smallest, double[] draws) {
    results.put(group, "critical_value", Quantiles.of(draws, LEVEL));
    results.put(
        group, "adjusted_p", BootstrapTests.shareAtLeast(-smallest, Vectors.scaled(draws, -1)));
  }
}
