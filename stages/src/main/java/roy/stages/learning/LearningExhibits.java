package roy.stages.learning;

import java.util.List;
import java.util.stream.Collectors;
import roy.data.Numbers;
import roy.reports.Caption;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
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
          Scenario.BASELINE,
          Scenario.INFORMED,
          List.of("Baseline", "Full information"),
          "The baseline takes the future from the reduced form, and full information from a backward solution with limits on schooling. So their difference mixes information with the method of solution. It has no standard error, and carries any error in the utilities of graduates over a whole working life.");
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
    Estimate informed = estimates.get(Scenario.INFORMED + "." + LifeTally.COMPLETION, "graduate");
    if (informed.exists()) {
      page.checkedFinding(
          "With full information "
              + Intervals.ofShare(informed)
              + " would graduate within "
              + periods
              + " years, against "
              + Numbers.percent(
                  estimates.value(Scenario.BASELINE + "." + LifeTally.COMPLETION, "graduate"))
              + " in the baseline. The gap mixes information with the method of solution.");
    }
  }
}
