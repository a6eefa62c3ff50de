package roy.pipelines.study;

import java.util.List;
import java.util.stream.Stream;
import roy.stages.estimates.Estimates;
import roy.stages.method.Method;
import roy.stages.method.PlanDraft;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;
import roy.stages.options.Problems;
import roy.stages.options.Setting;
import roy.stages.survey.Refit;

/**
 * Plans a model aside, to learn what its method takes, or to get stages that run within another.
 */
record Trial(Options options, Planner planner, Problems problems) {
  static Trial of(
      Method method, Setting setting, Sample sample, Planner.Samples samples, PlanDraft draft) {
    Problems problems = new Problems();
    Options options = new Options("", setting, problems);
    Planner planner = new Planner("model", options, sample, samples, draft.discarded());
    planner.hold(new Planner.Setup(false, "", List.of()));
    method.plan(options, planner);
    return new Trial(options, planner, problems);
  }

  /** Whether the method reads an option, and has nothing against its value. */
  boolean accepts(String key) {
    return options.wasRead(key)
        && Stream.concat(
                problems.errors().stream().map(error -> error.substring(error.indexOf(": ") + 2)),
                problems.warnings().stream())
            .noneMatch(message -> message.startsWith(key + " "));
  }

  /**
   * A method with a bootstrap of its own may have quantiles or kinks, on which the jackknife fails.
   */
  Refit refit() {
    return Refit.of(
        planner.draft().steps(),
        planner.audit().tables(Estimates.TABLE),
        planner.sample().name(),
        !options.wasRead("bootstrap"));
  }
}
