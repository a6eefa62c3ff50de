package roy.stages.script;

import java.util.List;
import roy.reports.Caption;
import roy.stages.clean.ScriptOutput;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/**
 * A table for each group of a script's estimates. Effects of single units are left to
 * estimates.csv.
 */
record ScriptExhibits(Subject subject) implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    List<String> groups =
        page.estimates().groups().stream().filter(group -> !Estimates.isByUnit(group)).toList();
    for (int k = 0; k < groups.size(); k++) {
      String group = groups.get(k);
      page.add(
          page.table(
              Caption.of(Integer.toString(k + 1), group)
                  .note("Computed by the study's own script."),
              List.of("Estimate"),
              List.of(group)));
    }
    ScriptOutput.present(context, page);
  }
}
