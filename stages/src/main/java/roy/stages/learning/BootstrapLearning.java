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
import roy.stages.estimates.JointStage;

/**
 * The parametric bootstrap of Appendix C. Each replicate draws people, simulates as many years as
 * each has in the data from the reduced form, and estimates both stages again.
 *
 * @param refit the fit of the solved model, if there is one, which each replicate then repeats from
 *     the point estimates
 */
record BootstrapLearning(
    Panel.Source source, boolean withMissing, List<FitSolved> refit, int replicates)
    implements ReplicatedStage, JointStage {
  /** The input with the parameters of the solved model. */
  static final String SOLVED = "solved";

  static final String BOOTSTRAP = "bootstrap";

  /** In standard errors, so far below what a spread over replicates can show. */
  private static final double TOLERANCE = 0.03;

  /** In log points. A scoring step that gains little more than this leaves far less. */
  private static final double REFIT_TOLERANCE = 1;

  /** Before the groups of a replicate that rebuild its solved model. */
  private static final String STORED = "stored.";

  record Replicate(Panel.Source source, boolean withMissing, List<FitSolved> refit)
      implements Task {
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
                Estimates found =
                    rows.toShow(first, weights.dropped())
                        .putAll(
                            rows.toShow(
                                new SecondStage(again, weights)
                                    .fit(
                                        Vectors.map(
                                            point.utilities(),
                                            u -> Math.max(-10, Math.min(10, u))))));
                for (FitSolved solved : refit) {
                  double[] utilities =
                      solved
                          .fit(
                              panel,
                              again.with(rows.utilities(Estimates.from(context.input(SOLVED)))),
                              weights,
                              context.seed() + number,
                              REFIT_TOLERANCE)
                          .utilities();
                  found.putAll(FitSolved.toShow(rows, utilities));
                  rows.toStore(first)
                      .putAll(rows.ofUtilities(utilities))
                      .forEach(
                          (group, term, estimate) -> found.put(STORED + group, term, estimate));
                }
                return found;
              });
    }
  }

  @Override
  public Task task() {
    return new Replicate(source, withMissing, refit);
  }

  /** The parameters of a replicate's solved model. */
  static Estimates stored(Estimates replicate) {
    Estimates rows = new Estimates();
    replicate.groups().stream()
        .filter(group -> group.startsWith(STORED))
        .forEach(
            group ->
                rows.put(
                    group.substring(STORED.length()),
                    replicate.terms(group),
                    replicate.values(group)));
    return rows;
  }

  @Override
  public boolean hasLongReplicates() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Draws draws = Draws.from(context.input(REPLICATES), context::warn);
    Estimates point = Estimates.merged(context.numbered(Estimates.TABLE));
    return draws
        .applyTo(point)
        .put(ParameterRows.FIT, BOOTSTRAP, draws.byReplicate().size())
        .tablesWith(Map.of(BootstrapScenario.DRAWS, context.input(REPLICATES)));
  }
}
