package roy.pipelines.disclosure;

import java.util.List;
import roy.reports.Caption;
import roy.stages.contract.StageContext;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/**
 * Stands in for a method's exhibits when they cannot be made from the estimates that may be shown:
 * a table for each group of those.
 */
record ReleasedExhibits(Subject subject) implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    for (String group : page.estimates().groups()) {
      if (!group.contains(".")) {
        page.add(
            page.table(
                Caption.of(
                    group.replaceAll("[^\\p{L}\\p{N}]+", "-"),
                    Presentation.capitalised(Presentation.words(group))),
                List.of("Estimate"),
                List.of(group)));
      }
    }
  }
}
