package roy.stages.learning;

import java.util.List;
import java.util.stream.Collectors;
import roy.data.Numbers;
import roy.reports.Caption;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Means;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Intervals;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The section of a learning model. */
record LearningExhibits(
    Subject subject, LearningSpec spec, List<String> described, int draws, int periods)
    implements ExhibitStage {
  static final String PAPER = " of Arcidiacono, Aucejo, Maurel and Ransom (2016)";

  static Caption caption(String id, String title, String tables) {
    return Caption.of(id, title).after(tables + PAPER);
  }

  @Override
  public void present(StageContext context, Presentation page) {
    SimulationTables simulations =
        new SimulationTables(spec, page, page.estimates(), draws, periods);
    new StateNames(spec).label(page.labels());
    findings(page);
    new PanelTables(spec, page, Means.from(context.input(DescribePanel.MEANS))).add(described);
    new ParameterTables(spec, page).add();
    if (draws > 0) {
      simulations.addFit();
      simulations.addLearning();
    }
    if (page.estimates().has(Scenario.INFORMED + "." + LifeTally.PATHS)) {
      simulations.addComparison(
          Scenario.SOLVED,
          Scenario.INFORMED,
          List.of("Learning", "Full information"),
          "Both worlds are solved in the same way, with the same limits and random numbers.");
    }
  }

  private void findings(Presentation page) {
    Estimates estimates = page.estimates();
    page.finding(
        "Of the surprise in a first signal, ability makes up "
            + spec.signals().stream()
                .map(
                    signal -> {
                      double ability =
                          estimates.value(ParameterRows.ABILITY_VARIANCES, signal.ability());
                      return Numbers.percent(
                              ability
                                  / (ability
                                      + estimates.value(
                                          ParameterRows.VARIANCES,
                                          ParameterRows.varianceNames(signal).get(0))))
                          + " for "
                          + Presentation.words(signal.name())
                          + (signal.isWage() ? " wages" : " grades");
                    })
                .collect(Collectors.joining(", "))
            + ".");
    if (estimates.has(Scenario.INFORMED + "." + LifeTally.PATHS)) {
      page.checkedFinding(
          "Full information "
              + effect(spec, estimates, Scenario.SOLVED, Scenario.INFORMED, periods));
    }
  }

  /** The change in the headline from one scenario to another, to read on from what causes it. */
  static String effect(
      LearningSpec spec, Estimates estimates, String before, String after, int periods) {
    String group = "." + (spec.hasDegrees() ? LifeTally.COMPLETION : ChoiceTally.CHOICES);
    String term = spec.hasDegrees() ? "graduate" : "home";
    return "changes the share "
        + (spec.hasDegrees() ? "who graduate within " + periods + " years" : "of years at home")
        + " by "
        + Intervals.inPoints(estimates.get(SimulateLives.CHANGE + group, term))
        + ", from "
        + Numbers.percent(estimates.value(before + group, term))
        + " to "
        + Numbers.percent(estimates.value(after + group, term))
        + ".";
  }
}
