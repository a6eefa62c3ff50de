package roy.stages.mte;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.inference.BootstrapTests;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Support;
import roy.econometrics.random.Resample;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;

/**
 * The bootstrap of one estimator. Each replicate re-estimates the propensity and the curve (the
 * paper's footnote 21). It gives standard errors, a uniform band, and the tests that need draws.
 */
record BootstrapCurve(
    Equations equations, Estimator estimator, ChosenEffects chosen, double years, int bootstrap)
    implements ReplicatedStage, JointStage {
  /** Each replicate's parameters, from which a policy gets its standard errors. */
  static final String DRAWS = "draws";

  /** The stage's seed, from which a policy draws the same resamples again. */
  static final String SEED = "seed";

  private record Replicate(
      Equations equations, Estimator estimator, ChosenEffects chosen, double years)
      implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      MteDesign design = new MteDesign(equations, context);
      Function<MteSample, Estimates> estimate =
          estimator.replicator(design, Estimates.from(context.input(Estimator.PARAMETERS)), years);
      BiFunction<Long, Integer, Resample> resamples = design.resamples();
      BiFunction<MteModel, MteSample, Estimates> more =
          chosen.prepare(design, estimator.name(), years);
      return number ->
          Draws.attempt(
              () -> {
                MteSample sample = design.sample.resample(resamples.apply(context.seed(), number));
                Estimates rows = estimate.apply(sample);
                return rows.putAll(more.apply(estimator.model(rows), sample));
              });
    }
  }

  @Override
  public int replicates() {
    return bootstrap;
  }

  @Override
  public Task task() {
    return new Replicate(equations, estimator, chosen, years);
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table rows = context.input(REPLICATES);
    Draws draws = Draws.from(rows, context::warn);
    Estimates point = Estimates.from(context.input(Estimates.TABLE));
    Support support = Estimator.support(Estimates.from(context.input(Estimator.PARAMETERS)));
    Estimates results = draws.applyTo(point);
    String name = estimator.name();
    List<String> inSupport =
        IntStream.of(Vectors.where(EffectRows.resistances(), support::contains))
            .mapToObj(EffectRows.curveTerms("mte")::get)
            .toList();
    Table seed = Table.of(Column.ofTexts(SEED, Long.toString(context.seed())));
    if (draws.byReplicate().isEmpty()) {
      return results.tablesWith(Map.of(DRAWS, rows.take(new int[0]), SEED, seed));
    }
    if (!inSupport.isEmpty()) {
      double[] errors =
          inSupport.stream().mapToDouble(term -> results.get(name, term).error()).toArray();
      results.put(
          name,
          Estimates.UNIFORM_CRITICAL,
          BootstrapTests.uniformCritical(
              values(point, name, inSupport), errors, draws(draws, name, inSupport)));
    }
    for (String group : Stream.of(name, name + "_index").filter(point::has).toList()) {
      double gap = point.value(group, "tt") - point.value(group, "mprte_index");
      double[] gaps =
          Vectors.plus(draws.values(group, "tt"), -1, draws.values(group, "mprte_index"));
      results.put(
          group + "_tests",
          "tt_equals_mprte_p",
          BootstrapTests.allZero(new double[] {gap}, new double[][] {gaps}));
    }
    if (point.has(name + AdjacentLates.SUFFIX)) {
      testLates(point, draws, support, results);
    }
    Column groups = rows.column("group");
    return results.tablesWith(
        Map.of(DRAWS, rows.filter(row -> Estimator.isParameter(groups.text(row))), SEED, seed));
  }

  /** The paper's footnote 22. */
  private void testLates(Estimates point, Draws draws, Support support, Estimates results) {
    String group = estimator.name() + AdjacentLates.SUFFIX;
    String tests = estimator.name() + "_tests";
    List<String> supported = new ArrayList<>();
    for (int k = 0; k < AdjacentLates.COUNT; k++) {
      List<String> term = List.of(AdjacentLates.term(k));
      if (point.get(group, term.get(0)).exists()) {
        results.put(
            tests,
            "late_" + term.get(0) + "_p",
            BootstrapTests.allZero(values(point, group, term), draws(draws, group, term)));
        if (AdjacentLates.isSupported(k, support)) {
          supported.addAll(term);
        }
      }
    }
    if (!supported.isEmpty()) {
      results.put(
          tests,
          "lates_equal_p",
          BootstrapTests.allZero(values(point, group, supported), draws(draws, group, supported)));
    }
  }

  private static double[] values(Estimates point, String group, List<String> terms) {
    return terms.stream().mapToDouble(term -> point.value(group, term)).toArray();
  }

  private static double[][] draws(Draws draws, String group, List<String> terms) {
    return terms.stream().map(term -> draws.values(group, term)).toArray(double[][]::new);
  }
}
