package roy.stages.learning;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.Information;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Means;

/**
 * A forward simulation of everyone in the sample.
 *
 * @param name what the groups of its estimates start with
 * @param world the one that is solved; with none, the future comes from the choice probabilities,
 *     as in the paper
 */
record Scenario(Panel.Source source, String name, int draws, int periods, List<World> world)
    implements ReplicatedStage.Task {
  static final String BASELINE = "baseline";
  static final String SOLVED = "solved";
  static final String INFORMED = "full_information";
  static final int MOST_DRAWS = 1000;

  /**
   * The seed of the points at which the estimated model is solved. It is no part of the study's
   * randomness.
   */
  static final long SOLVER_SEED = 1;

  private static final int BLOCKS = 8;

  /** A world is solved once for everyone, and so is one task. */
  int blocks() {
    return world.isEmpty() ? BLOCKS : 1;
  }

  Scenario with(String otherName, World other) {
    return new Scenario(source, otherName, draws, periods, List.of(other));
  }

  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Panel panel = source.read(context);
    LearningParameters parameters = ParameterRows.load(panel, context);
    int people = panel.careers().size();
    return block ->
        simulate(
                panel,
                parameters,
                IntStream.range((block - 1) * people / blocks(), block * people / blocks()),
                ShareSeed.of(context),
                SOLVER_SEED,
                true)
            .toTable();
  }

  /** Without {@code beliefs} it keeps only the choices, completion and wages. */
  Means simulate(
      Panel panel,
      LearningParameters parameters,
      IntStream people,
      long seed,
      long solverSeed,
      boolean beliefs) {
    Lives lives = new Lives(parameters);
    Function<Lives.Draw, Lives.Life> live = lives(panel, parameters, solverSeed);
    Means means = new Means();
    LifeTally tally = new LifeTally(panel, parameters, means, beliefs);
    ChoiceTally choices = new ChoiceTally(panel.spec(), means);
    people.forEach(
        person -> {
          Career career = panel.careers().get(person);
          for (int draw = 0; draw < draws; draw++) {
            Lives.Life life =
                live.apply(lives.draw(career, seed, (long) person * MOST_DRAWS + draw));
            tally.add(life, person);
            choices.add(life.career(), career.periods().size(), new double[0]);
          }
        });
    return means;
  }

  Function<Lives.Draw, Lives.Life> lives(
      Panel panel, LearningParameters parameters, long solverSeed) {
    Lives lives = new Lives(parameters);
    Lives.Rule rule =
        world.isEmpty()
            ? lives.structural()
            : world.get(0).solve(panel, parameters, periods, solverSeed);
    Information information =
        world.isEmpty()
            ? Information.learning(panel.model().abilities())
            : world.get(0).information(panel.spec());
    return draw -> lives.live(draw, periods, rule, information);
  }

  /** The means of its lives, and the wage premium that they give. */
  Estimates estimates(Means means) {
    Estimates estimates = means.estimates(name + ".");
    return source.spec().hasDegrees()
        ? estimates.putAll(new WagePremium(estimates, name).rows())
        : estimates;
  }
}
