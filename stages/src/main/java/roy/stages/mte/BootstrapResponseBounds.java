package roy.stages.mte;

import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.inference.BootstrapTests;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MteSample;
import roy.econometrics.random.Resample;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * Gives both bounds of a target the interval that covers the target itself, and tests whether any
 * curves meet the moments.
 */
record BootstrapResponseBounds(FitResponseBounds stage, int replicates) implements ReplicatedStage {
  static final String SPECIFICATION = "specification_p";

  private record Replicate(FitResponseBounds stage) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      BoundsProblem problem = new BoundsProblem(stage, context);
      BoundsProblem.Solved point = stage.solve(problem, context);
      MteSample sample = problem.design.sample;
      double[] choice =
          Estimates.from(context.input(Estimator.PARAMETERS)).values(Estimator.CHOICE);
      BiFunction<Long, Integer, Resample> resamples = problem.design.resamples();
      return number ->
          Draws.attempt(
              () -> {
                Resample drawn = resamples.apply(context.seed(), number);
                BoundsProblem.Solved solved =
                    problem
                    .new Solved(
                        Vectors.with(
                            new double[sample.rows()],
                            drawn.rows(),
                            drawn.reweigh(sample.weights())),
                        sample.resample(drawn).choice(stage.link(), choice));
                return stage
                    .rows(solved, (name, bound) -> {})
                    .put(
                        SPECIFICATION,
                        FitResponseBounds.CRITERION,
                        point.criterion > 0 && stage.sizes().isEmpty()
                            ? point.recentred(solved)
                            : 0);
              });
    }
  }

  @Override
  public Task task() {
    return new Replicate(stage);
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Draws draws = Draws.from(context.input(REPLICATES), context::warn);
    Estimates point = Estimates.from(context.input(Estimates.TABLE));
    Estimates rows = draws.applyTo(point);
    for (String target : FitResponseBounds.targets(rows)) {
      Estimate lower = rows.get(FitResponseBounds.GROUP, target + "_lower");
      Estimate upper = rows.get(FitResponseBounds.GROUP, target + "_upper");
      rows.put(FitResponseBounds.GROUP, target + "_lower", lower.asBound(lower, upper))
          .put(FitResponseBounds.GROUP, target + "_upper", upper.asBound(lower, upper));
    }
    if (stage.sizes().isEmpty()) {
      double p =
          BootstrapTests.shareAtLeast(
              point.value(FitResponseBounds.TESTS, FitResponseBounds.CRITERION),
              draws.values(SPECIFICATION, FitResponseBounds.CRITERION));
      rows.put(FitResponseBounds.TESTS, SPECIFICATION, p);
      if (p < 0.05) {
        context.warn(
            "The moments reject the basis and the shapes of the bounds (p = "
                + Numbers.fixed(p, 3)
                + ").");
      }
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
