package roy.stages.learning;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import roy.data.Table;
import roy.econometrics.learning.AggregateShocks;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.CaseWeights;
import roy.econometrics.learning.Em;
import roy.econometrics.learning.FirstStage;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.SecondStage;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimates;

/**
 * The parametric bootstrap of Appendix C. Each replicate draws people, simulates as many years as
 * each has in the data from the reduced form, and estimates both stages again.
 */
record BootstrapLearning(Panel.Source source, boolean withMissing, int replicates)
    implements ReplicatedStage {
  static final String FIRST = "first";
  static final String SECOND = "second";
  static final String BOOTSTRAP = "bootstrap";

  /** In standard errors, so far below what a spread over replicates can show. */
  private static final double TOLERANCE = 0.03;

  record Replicate(Panel.Source source, boolean withMissing) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      Panel panel = source.read(context);
      LearningParameters point = ParameterRows.load(panel, context);
      ParameterRows rows = new ParameterRows(panel);
      return number ->
          Draws.attempt(
              () -> {
                List<Career> careers =
                    new Lives(point)
                        .resample(
                            panel.careers(), withMissing, RandomStream.of(context.seed(), number));
                Em em = new Em(panel.model(), careers);
                FirstStage first = em.run(point.first(), TOLERANCE, true).parameters();
                CaseWeights weights = em.weights(first);
                LearningParameters again =
                    new LearningParameters(
                        panel.model(),
                        first,
                        AggregateShocks.of(AggregateShocks.fit(panel.model(), first, careers)),
                        point.utilities());
                return rows.toShow(first, weights.dropped())
                    .putAll(
                        rows.toShow(
                            new SecondStage(again, weights)
                                .fit(
                                    Vectors.map(
                                        point.utilities(), u -> Math.max(-10, Math.min(10, u))))));
              });
    }
  }

  @Override
  public Task task() {
    return new Replicate(source, withMissing);
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Draws draws = Draws.from(context.input(REPLICATES), context::warn);
    Estimates point =
        Estimates.from(context.input(FIRST)).putAll(Estimates.from(context.input(SECOND)));
    return Map.of(
        Estimates.TABLE,
        draws
            .applyTo(point)
            .put(ParameterRows.FIT, BOOTSTRAP, draws.byReplicate().size())
            .toTable());
  }
}
