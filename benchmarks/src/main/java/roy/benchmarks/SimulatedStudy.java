package roy.benchmarks;

import com.google.inject.Guice;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import roy.pipelines.cli.Wiring;
import roy.pipelines.engine.Rehearsal;
import roy.pipelines.study.Study;
import roy.pipelines.study.StudyFile;
import roy.pipelines.study.StudyPlanner;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.method.Planner;

/** One run of a study of simulated data, in memory. */
final class SimulatedStudy {
  private static final StudyPlanner PLANNER =
      Guice.createInjector(new Wiring(Map.of())).getInstance(StudyPlanner.class);

  private final Rehearsal results;

  SimulatedStudy(String file, String... settings) {
    Study study =
        PLANNER.plan(Path.of("benchmarks", file), new StudyFile.Overrides("", List.of(settings)));
    if (study.problems().hasErrors()) {
      throw new IllegalArgumentException(study.problems().errors().toString());
    }
    results = new Rehearsal(study, step -> !step.name().equals(Step.REPORT));
  }

  boolean failed() {
    return !results.failures().isEmpty();
  }

  Estimates estimates(String model) {
    return table(Planner.exhibitsOf(model));
  }

  Estimates truth(String model) {
    return table(model + ".truth");
  }

  /** The truth that a source holds. */
  Estimates truth(String source, String table) {
    return Estimates.from(results.table(source, table).orElseThrow());
  }

  private Estimates table(String stage) {
    return Estimates.from(
        results
            .table(stage, Estimates.TABLE)
            .orElseThrow(() -> new IllegalStateException(results.failures().values().toString())));
  }
}
