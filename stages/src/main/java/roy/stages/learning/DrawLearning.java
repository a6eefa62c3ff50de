package roy.stages.learning;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.Menu;
import roy.econometrics.learning.MissingShares;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.formula.Formula;

/**
 * Draws each person's type, abilities and life from the fitted baseline, for as many years as they
 * are seen. Grades, wages and majors are hidden as often as in the data.
 */
record DrawLearning(Scenario baseline) implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Panel panel = baseline.source().read(context);
    LearningParameters parameters = ParameterRows.load(panel, context);
    List<Career> seen = panel.careers();
    Function<Lives.Draw, Lives.Life> live =
        new Scenario(
                baseline.source(),
                baseline.name(),
                1,
                seen.stream().mapToInt(career -> career.periods().size()).max().orElse(1),
                baseline.world())
            .lives(panel, parameters, Scenario.SOLVER_SEED);
    Lives lives = new Lives(parameters);
    Menu menu = panel.model().menu();
    MissingShares missing = MissingShares.of(menu, seen);
    return number -> {
      RandomStream random = RandomStream.of(context.seed(), number);
      List<Career> careers =
          IntStream.range(0, seen.size())
              .mapToObj(
                  person -> {
                    Career life =
                        live.apply(lives.draw(seen.get(person), context.seed() + number, person))
                            .career();
                    return missing.hide(
                        menu,
                        life.with(life.periods().subList(0, seen.get(person).periods().size())),
                        random);
                  })
              .toList();
      return CareerTable.of(
          panel.spec(),
          baseline.source().columns(),
          panel.people(),
          careers,
          panel.firstYear(),
          (term, values) -> Formula.parseTerm(term).atoms().get(0).standIn(values));
    };
  }
}
