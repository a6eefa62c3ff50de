package roy.stages.learning;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The section of a policy. */
record PolicyExhibits(Subject subject, LearningSpec spec, World world, int draws, int periods)
    implements ExhibitStage {
  static final String SCENARIO = "policy";

  @Override
  public void present(StageContext context, Presentation page) {
    Estimates both =
        Estimates.merged(context.numbered(SimulateLives.REFERENCE)).putAll(page.estimates());
    String change =
        Stream.concat(
                world.shifts().entrySet().stream()
                    .map(
                        shift ->
                            "adding "
                                + Numbers.exact(shift.getValue())
                                + " to the utility of "
                                + Presentation.words(shift.getKey())),
                world.signals().entrySet().stream()
                    .map(
                        signal ->
                            "a first signal of the ability "
                                + Presentation.words(signal.getKey())
                                + " with a precision of "
                                + Numbers.exact(signal.getValue())))
            .collect(Collectors.joining(", with "));
    String before = world.informed() ? Scenario.INFORMED : Scenario.SOLVED;
    String name = world.informed() ? "Full information" : "Learning";
    page.checkedFinding(
        (world.informed() ? "Under full information, " : "For people who learn, ")
            + change
            + (change.contains(", with ") ? ", " : " ")
            + LearningExhibits.effect(spec, both, before, SCENARIO, periods));
    new SimulationTables(spec, page, both, draws, periods)
        .addComparison(
            before,
            SCENARIO,
            List.of(name, name + ", with the policy"),
            "The policy is "
                + change
                + "."
                + (world.informed()
                    ? " People know their abilities on both sides. For its effect on people who learn, set information = \"learning\"."
                    : ""));
  }
}
