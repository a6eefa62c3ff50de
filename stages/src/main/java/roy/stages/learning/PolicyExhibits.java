package roy.stages.learning;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import roy.data.Numbers;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Intervals;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The section of a shift in flow utilities. */
record PolicyExhibits(
    Subject subject, LearningSpec spec, Map<String, Double> shifts, int draws, int periods)
    implements ExhibitStage {
  static final String SCENARIO = "policy";

  @Override
  public void present(StageContext context, Presentation page) {
    Estimates both =
        Estimates.from(context.input(SimulateLives.REFERENCE)).putAll(page.estimates());
    String change =
        shifts.entrySet().stream()
            .map(
                shift ->
                    Numbers.exact(shift.getValue())
                        + " to the utility of "
                        + Presentation.words(shift.getKey()))
            .collect(Collectors.joining(" and "));
    String group = spec.hasDegrees() ? LifeTally.COMPLETION : ChoiceTally.CHOICES;
    String term = spec.hasDegrees() ? "graduate" : "home";
    page.checkedFinding(
        "Under full information, adding "
            + change
            + " takes the share "
            + (spec.hasDegrees() ? "who graduate" : "of years at home")
            + " from "
            + Numbers.percent(both.value(Scenario.INFORMED + "." + group, term))
            + " to "
            + Intervals.ofShare(both.get(SCENARIO + "." + group, term))
            + ".");
    new SimulationTables(spec, page, both, draws, periods)
        .addComparison(
            Scenario.INFORMED,
            SCENARIO,
            List.of("Full information", "Full information, with the policy"),
            "The policy adds "
                + change
                + ". People know their abilities on both sides, so this is not its effect on people who learn.");
  }
}
