package roy.stages.learning;

import java.util.DoubleSummaryStatistics;
import java.util.Map;
import roy.data.Table;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.ValueFunction;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * Solves a world again at other points, and compares the two solutions' choice probabilities along
 * some lives.
 */
record CheckSolver(Scenario scenario) implements Stage {
  static final String GROUP = ".solver";
  static final String MEAN = "mean_error";
  static final String LARGEST = "largest_error";

  private static final int LIVES = 300;

  @Override
  public Map<String, Table> run(StageContext context) {
    Panel panel = scenario.source().read(context);
    LearningParameters parameters = ParameterRows.load(panel, context);
    World world = scenario.world().get(0);
    ValueFunction used = world.solve(panel, parameters, scenario.periods(), Scenario.SOLVER_SEED);
    ValueFunction other =
        world.solve(panel, parameters, scenario.periods(), Scenario.SOLVER_SEED + 1);
    DoubleSummaryStatistics gaps = new DoubleSummaryStatistics();
    Lives.Rule both =
        (traits, state, beliefs) -> {
          double[] first = used.values(traits, state, beliefs);
          double[] second = other.values(traits, state, beliefs);
          Elementary.softmax(first);
          Elementary.softmax(second);
          gaps.accept(Vectors.max(Vectors.map(Vectors.plus(first, -1, second), Math::abs)));
          return Vectors.map(first, Elementary::log);
        };
    Lives lives = new Lives(parameters);
    for (int k = 0; k < LIVES; k++) {
      lives.live(
          lives.draw(
              panel.careers().get((int) ((long) k * panel.careers().size() / LIVES)),
              ShareSeed.of(context),
              k),
          scenario.periods(),
          both,
          world.information(panel.spec()));
    }
    return Map.of(
        Estimates.TABLE,
        new Estimates()
            .put(scenario.name() + GROUP, MEAN, gaps.getAverage())
            .put(scenario.name() + GROUP, LARGEST, gaps.getMax())
            .toTable());
  }
}
