package roy.pipelines.engine;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import roy.data.Table;
import roy.pipelines.execute.Failure;
import roy.pipelines.execute.Job;
import roy.pipelines.study.Study;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.method.Sample;

/** Computes stages one after another in memory, without Beam and without a store. */
public final class Rehearsal {
  private final Study study;
  private final Map<String, Map<String, Table>> results = new HashMap<>();
  private final Map<Step, Failure> failures = new LinkedHashMap<>();

  /** Computes the chosen steps, as far as their inputs can be had. */
  public Rehearsal(Study study, Predicate<Step> chosen) {
    this.study = study;
    for (Step step : study.steps()) {
      boolean absent = step.file() != null && study.fileHash(step).isEmpty();
      if (chosen.test(step) && !absent && results.keySet().containsAll(step.upstream())) {
        try {
          results.put(step.name(), compute(step));
        } catch (IOException | RuntimeException e) {
          failures.put(step, Failure.of(e));
        }
      }
    }
  }

  /**
   * For a study that is refused anyway, finds the errors that only its data shows, to report with
   * the rest.
   */
  public static void findErrors(Study study) {
    Rehearsal cleaning =
        new Rehearsal(study, step -> step.phase() == Phase.CLEAN && !step.stage().runsProgram());
    cleaning.failures.forEach(
        (step, failure) -> {
          // Any other failure may come from options that are already reported as wrong.
          if (failure.badInput()) {
            study.problems().error(step.place(), Study.describe(step) + ": " + failure.message());
          }
        });
    study.checkColumns(name -> cleaning.table(name, Sample.DATA).map(Table::digest));
  }

  public Optional<Table> table(String stage, String table) {
    return Optional.ofNullable(results.get(stage)).map(tables -> tables.get(table));
  }

  public Map<Step, Failure> failures() {
    return failures;
  }

  private Map<String, Table> compute(Step step) throws IOException {
    Map<String, Table> inputs = new HashMap<>();
    step.inputs()
        .forEach(
            (name, input) -> {
              Table table = table(input.stage(), input.table()).orElseThrow();
              inputs.put(name, table.select(input.columnsOf(table.digest())));
            });
    return Job.computeWhole(
        step.stage(),
        inputs,
        study.seed(step),
        step.file() == null ? null : step.file().toString(),
        study.fileHash(step));
  }
}
