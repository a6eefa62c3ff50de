package roy.stages.learning;

import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** Turns the gaps between two solutions of each world into checks. */
record JudgeSolver() implements CheckStage {
  /** The mean gap between two solutions' choice probabilities that matters. */
  private static final double MATTERS = 0.02;

  @Override
  public void check(StageContext context, Checks checks) {
    Estimates gaps = Estimates.merged(context.numbered(Estimates.TABLE));
    gaps.groups().stream()
        .filter(group -> group.endsWith(CheckSolver.GROUP))
        .forEach(
            group ->
                checks.add(
                    Check.of(
                        Check.Kind.SEARCH,
                        group.replace('.', '_'),
                        "the mean gap in choice probabilities between two solutions "
                            + (group.startsWith(Scenario.INFORMED)
                                ? "under full information"
                                : group.startsWith(Scenario.SOLVED)
                                    ? "with learning"
                                    : "under the policy"),
                        Check.Unit.SHARE,
                        new Gap(0, gaps.value(group, CheckSolver.MEAN), Double.NaN, 0),
                        MATTERS)));
  }
}
