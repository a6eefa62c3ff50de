package roy.stages.learning;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.learning.FlowUtility;
import roy.econometrics.learning.FullInformation;
import roy.econometrics.learning.Horizon;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Means;

/**
 * A forward simulation of everyone in the sample. Each task is a block of people.
 *
 * @param name what the groups of its estimates start with
 * @param solution one for full information, and none for people who learn
 * @param shifts what is added to the utility of a school or job
 */
record Scenario(
    Panel.Source source,
    String name,
    int draws,
    int periods,
    List<Solution> solution,
    Map<String, Double> shifts)
    implements ReplicatedStage.Task {
  static final String BASELINE = "baseline";
  static final String INFORMED = "full_information";
  static final String SOLVER = "solver";
  static final int BLOCKS = 8;
  static final int MOST_DRAWS = 1000;
  private static final int CHECKED_LIVES = 5;

  /** The options of {@link Horizon}, with the most years by college. */
  record Solution(
      int closes,
      int retirement,
      List<Integer> mostYears,
      int mostSchoolYears,
      int shockPoints,
      boolean shareTail)
      implements Serializable {
    FullInformation of(LearningParameters parameters) {
      return new FullInformation(
          parameters,
          new Horizon(
              closes,
              retirement,
              mostYears.stream().mapToInt(years -> years).toArray(),
              mostSchoolYears,
              shockPoints),
          shareTail);
    }
  }

  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Panel panel = source.read(context);
    LearningParameters estimated = ParameterRows.load(panel, context);
    double[] utilities = estimated.utilities().clone();
    shifts.forEach(
        (component, shift) ->
            utilities[
                    new FlowUtility(panel.model())
                        .start(panel.spec().components().indexOf(component))] +=
                shift);
    // People who start alike share a lattice, so they go into the same block.
    List<Integer> order =
        IntStream.range(0, panel.careers().size())
            .boxed()
            .sorted(
                Comparator.comparing(
                    person -> panel.careers().get(person).start(), Arrays::compare))
            .toList();
    return block ->
        simulate(
                panel,
                estimated.with(utilities),
                order.subList((block - 1) * order.size() / BLOCKS, block * order.size() / BLOCKS),
                ShareSeed.of(context),
                block == 1)
            .toTable();
  }

  private Means simulate(
      Panel panel, LearningParameters parameters, List<Integer> people, long seed, boolean check) {
    Lives lives = new Lives(parameters);
    List<Lives.Draw> all =
        people.stream()
            .flatMap(
                person ->
                    IntStream.range(0, draws)
                        .mapToObj(
                            d ->
                                lives.draw(
                                    panel.careers().get(person),
                                    seed,
                                    (long) person * MOST_DRAWS + d)))
            .toList();
    Means means = new Means();
    LifeTally tally = new LifeTally(panel, parameters, means);
    ChoiceTally choices = new ChoiceTally(panel.spec(), means);
    Consumer<Lives.Life> count =
        life -> {
          tally.add(life, (int) (life.draw().number() / MOST_DRAWS));
          choices.add(life.career(), life.draw().person().periods().size(), new double[0]);
        };
    live(parameters, all, count);
    if (check && !solution.isEmpty() && !all.isEmpty()) {
      FullInformation informed = solution.get(0).of(parameters);
      if (informed.sharesTail()) {
        means.add(SOLVER, "largest_error", informed.largestError(all, periods, CHECKED_LIVES));
      }
    }
    return means;
  }

  void live(LearningParameters parameters, List<Lives.Draw> people, Consumer<Lives.Life> each) {
    if (solution.isEmpty()) {
      Lives lives = new Lives(parameters);
      Lives.Rule rule = lives.structural();
      people.forEach(draw -> each.accept(lives.live(draw, periods, rule)));
    } else {
      solution.get(0).of(parameters).simulate(people, periods, each);
    }
  }

  /** The baseline that it is set against. */
  Scenario learning() {
    return new Scenario(source, BASELINE, draws, periods, List.of(), Map.of());
  }
}
