package roy.stages.learning;

import java.util.List;
import java.util.function.Function;
import roy.econometrics.learning.Career;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.Lives;
import roy.econometrics.learning.Menu;
import roy.econometrics.linalg.Vectors;
import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.contract.StageContext;

/**
 * The placebo of full information. With every ability zero, people who learn know as much as people
 * who are told, so both worlds must give the same lives at the estimated utilities.
 */
record NothingToLearn(Scenario learning, Scenario informed) implements CheckStage {
  /** One life in each world for so many people shows a gap of some three points. */
  private static final int LIVES = 1000;

  @Override
  public void check(StageContext context, Checks checks) {
    Panel panel = informed.source().read(context);
    LearningParameters parameters = ParameterRows.load(panel, context).withNothingToLearn();
    Lives lives = new Lives(parameters);
    long seed = ShareSeed.of(context);
    Function<Lives.Draw, Lives.Life> before =
        learning.lives(panel, parameters, Scenario.SOLVER_SEED);
    Function<Lives.Draw, Lives.Life> after =
        informed.lives(panel, parameters, Scenario.SOLVER_SEED);
    double[] changes =
        Vectors.generate(
            LIVES,
            k -> {
              Lives.Draw draw =
                  lives.draw(
                      panel.careers().get((int) ((long) k * panel.careers().size() / LIVES)),
                      seed,
                      k);
              return headline(panel.spec(), after.apply(draw))
                  - headline(panel.spec(), before.apply(draw));
            });
    double[] ones = Vectors.constant(LIVES, 1);
    boolean degrees = panel.spec().hasDegrees();
    checks.add(
        Check.placebo(
            degrees ? "graduate" : "home",
            "the effect of information on "
                + (degrees ? "graduation" : "the share of years at home")
                + " with nothing to learn",
            Check.Unit.SHARE,
            Vectors.mean(changes, ones),
            Vectors.deviation(changes, ones) / Math.sqrt(LIVES),
            Check.PLACEBO_SHARE_MATTERS));
  }

  private static double headline(LearningSpec spec, Lives.Life life) {
    if (spec.hasDegrees()) {
      return CollegePath.of(spec, life.career()).outcomes().contains("graduate") ? 1 : 0;
    }
    List<Career.Period> periods = life.career().periods();
    return (double)
            periods.stream()
                .filter(
                    period -> period.choice().equals(new Menu.Alternative(Menu.NONE, Menu.NONE)))
                .count()
        / periods.size();
  }
}
