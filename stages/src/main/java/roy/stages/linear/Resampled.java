package roy.stages.linear;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Resample;
import roy.stages.contract.Phase;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Runs a {@link SampleEstimator}, and its bootstrap if it has replicates. */
public record Resampled(SampleEstimator estimator, int replicates)
    implements ReplicatedStage, JointStage {
  /** Without a bootstrap. */
  record Once(SampleEstimator estimator) implements JointStage {
    @Override
    public Map<String, Table> run(StageContext context) {
      return point(estimator, context).tables();
    }
  }

  record Replicate(SampleEstimator estimator) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      ModelSample sample =
          ModelSample.of(
              context.input(Sample.DATA), estimator.required(), estimator.survey(), warning -> {});
      BiFunction<double[], Consumer<String>, Estimates> estimate =
          estimator.prepare(sample, warning -> {});
      Groups units = estimator.units(sample);
      double[] weights = sample.weights();
      return number ->
          Draws.attempt(
              () -> {
                Resample drawn = Resample.draw(units, RandomStream.of(context.seed(), number));
                return estimate.apply(
                    Vectors.with(new double[weights.length], drawn.rows(), drawn.reweigh(weights)),
                    warning -> {});
              });
    }
  }

  public static Step plan(
      Planner planner, String suffix, SampleEstimator estimator, int replicates) {
    List<String> columns =
        Stream.of(estimator.required(), estimator.optional(), estimator.survey().columns())
            .flatMap(List::stream)
            .toList();
    return planner.estimate(
        suffix,
        Phase.FIRST_STAGE,
        replicates == 0 ? new Once(estimator) : new Resampled(estimator, replicates),
        Map.of(Sample.DATA, planner.sample().data().only(columns)));
  }

  /** Reads the option {@code bootstrap}. */
  public static int replicates(Options options, SurveyDesign survey, int fallback) {
    int count = (int) options.integer("bootstrap", fallback, 0, 100_000);
    if (count > 0 && survey.cluster().size() > 1) {
      options.error("cluster", "may name only one column, whose groups the bootstrap draws.");
    }
    return count;
  }

  private static Estimates point(SampleEstimator estimator, StageContext context) {
    ModelSample sample =
        ModelSample.of(
            context.input(Sample.DATA), estimator.required(), estimator.survey(), context::warn);
    return new Estimates()
        .put(FitRegression.FIT, "n", sample.rows().length)
        .putAll(estimator.prepare(sample, context::warn).apply(sample.weights(), context::warn));
  }

  @Override
  public Task task() {
    return new Replicate(estimator);
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Draws draws = Draws.from(context.input(REPLICATES), context::warn);
    return draws
        .relate(estimator.finish(point(estimator, context), draws, context::warn))
        .put(FitRegression.FIT, "bootstrap", draws.byReplicate().size())
        .tables();
  }
}
