package roy.pipelines.study;

import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import roy.data.DataException;
import roy.data.Table;
import roy.stages.contract.Phase;
import roy.stages.contract.StageContext;
import roy.stages.contract.Step;
import roy.stages.method.Sample;

/**
 * Finds the errors that only the data can show, for a study that is refused anyway, so that they
 * are reported with the rest. It cleans the data in memory, and stores nothing.
 */
public final class Rehearsal {
  private Rehearsal() {}

  public static void check(Study study) {
    Map<String, Map<String, Table>> results = new HashMap<>();
    for (Step step : study.steps()) {
      boolean absent = step.file() != null && !Files.exists(step.file());
      if (step.phase() != Phase.CLEAN || absent || !results.keySet().containsAll(step.upstream())) {
        continue;
      }
      Map<String, Table> inputs = new HashMap<>();
      step.inputs()
          .forEach(
              (name, input) ->
                  inputs.put(
                      name, Objects.requireNonNull(results.get(input.stage())).get(input.table())));
      try {
        results.put(
            step.name(), step.stage().run(new StageContext(inputs, study.seed(), step.file())));
      } catch (DataException e) {
        study.problems().error(step.place(), Study.describe(step) + ": " + e.getMessage());
      } catch (RuntimeException e) {
        // A stage may not cope with options that are already reported as wrong.
        results.remove(step.name());
      }
    }
    study.checkColumns(
        name ->
            Optional.ofNullable(results.get(name))
                .map(tables -> tables.get(Sample.DATA))
                .map(Table::digest));
  }
}
