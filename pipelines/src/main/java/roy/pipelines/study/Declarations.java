package roy.pipelines.study;

import java.util.List;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.survey.DeclaredDesign;

/**
 * What a source or a sample declares once for all its models.
 *
 * @param panel the columns of the unit and the time, or none
 */
record Declarations(Options options, DeclaredDesign design, List<String> panel) {
  static Declarations read(Options options) {
    String time = options.text("time", "");
    if (!time.isEmpty()) {
      options.require("id");
    }
    return new Declarations(
        options,
        DeclaredDesign.read(options),
        time.isEmpty() ? List.of() : List.of(options.text("id", ""), time));
  }

  /** Notes the columns that it names. */
  void noteUses(Planner ofSample) {
    design.columns().forEach((key, columns) -> ofSample.uses(options, key, columns));
    if (!panel.isEmpty()) {
      ofSample.uses(options, "id", panel.subList(0, 1));
      ofSample.uses(options, "time", panel.subList(1, 2));
    }
  }
}
