package roy.pipelines.audit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import roy.pipelines.study.Study;
import roy.stages.audit.FittedTruth;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.estimates.Estimates;
import roy.stages.method.AuditOffer;
import roy.stages.method.Sample;

/**
 * Works out which of a study's steps each sample of one audit runs again, and what the others give
 * it.
 */
final class SamplePlan {
  private final Study study;

  /** The steps whose results differ by sample, with the one that a draw replaces. */
  private final Set<String> varying = new HashSet<>();

  private final List<Step> repeated = new ArrayList<>();
  private final Map<Input, String> given = new LinkedHashMap<>();
  private final List<Recipe> truths = new ArrayList<>();
  private final List<RunSample.Scored> scored = new ArrayList<>();
  private final List<RunSample.Draw> draws = new ArrayList<>();

  private SamplePlan(Study study) {
    this.study = study;
  }

  /** Draws the simulated sources anew, and runs all that follows from them, cleaning included. */
  static SamplePlan ofSimulation(Study study, List<AuditOffer> subjects, Set<String> sources) {
    SamplePlan plan = new SamplePlan(study);
    plan.repeat(
        subjects.stream()
            .flatMap(own -> Stream.concat(own.results().stream(), own.truth().stream())),
        step ->
            sources.contains(step.name())
                || (step.phase() != Phase.CLEAN && step.stage().isRandom()),
        step -> true);
    subjects.forEach(
        own ->
            plan.scored.add(
                new RunSample.Scored(
                    own.name(),
                    own.headlines(),
                    plan.within(own.results()),
                    plan.within(own.truth().stream().toList()))));
    return plan;
  }

  /**
   * Draws the model's samples from one fit. The cleaning, and what a policy sets, stay those of the
   * real data.
   */
  static SamplePlan ofFit(Study study, List<AuditOffer> subjects, List<AuditOffer.Draw> draws) {
    SamplePlan plan = new SamplePlan(study);

    Map<AuditOffer, AuditOffer.Trial> trials = new LinkedHashMap<>();
    subjects.forEach(
        own ->
            own.trials().stream()
                .filter(trial -> trial.fit().equals(draws.get(0).fit()))
                .forEach(trial -> trials.put(own, trial)));
    draws.forEach(draw -> plan.varying.add(draw.stage()));
    plan.repeat(
        trials.values().stream()
            .flatMap(
                trial -> Stream.concat(trial.results().stream(), trial.inputs().values().stream())),
        step -> false,
        step -> step.phase() != Phase.CLEAN);
    trials.forEach(
        (own, trial) -> {
          String name = own.name();
          Map<String, Input> inputs = new TreeMap<>();
          trial
              .inputs()
              .forEach(
                  (key, input) ->
                      inputs.put(
                          key,
                          key.startsWith(FittedTruth.FITTED)
                              ? plan.give(input)
                              : plan.within(input)));
          plan.truths.add(new Recipe(name + " truth", trial.truth(), inputs));
          plan.scored.add(
              new RunSample.Scored(
                  name,
                  own.headlines(),
                  plan.within(trial.results()),
                  List.of(Input.of(name + " truth", Estimates.TABLE))));
        });
    draws.forEach(plan::draw);
    return plan;
  }

  private void draw(AuditOffer.Draw draw) {
    Map<String, Input> inputs = new TreeMap<>(draw.inputs());
    inputs.put(
        Sample.DATA,
        Input.of(draw.stage(), Sample.DATA)
            .only(
                repeated.stream()
                    .flatMap(step -> step.inputs().values().stream())
                    .filter(input -> input.stage().equals(draw.stage()))
                    .flatMap(input -> input.columns().stream())
                    .toList()));
    inputs.replaceAll((key, input) -> give(input));
    draws.add(new RunSample.Draw(draw.stage(), draw.task(), inputs));
  }

  /**
   * Of the steps behind some results, repeats those that vary by themselves, and those that may
   * follow them.
   */
  private void repeat(Stream<Input> results, Predicate<Step> varies, Predicate<Step> mayFollow) {
    Set<String> needed = study.withAncestors(results.map(Input::stage).toList());
    for (Step step : study.steps()) {
      if (needed.contains(step.name())
          && (varies.test(step)
              || (mayFollow.test(step) && step.upstream().stream().anyMatch(varying::contains)))) {
        varying.add(step.name());
        repeated.add(step);
      }
    }
  }

  private Input give(Input input) {
    return Input.of(
        Recipe.GIVEN, given.computeIfAbsent(input, fresh -> "given." + (given.size() + 1)));
  }

  private Input within(Input input) {
    return varying.contains(input.stage()) ? input : give(input);
  }

  private List<Input> within(List<Input> inputs) {
    return inputs.stream().map(this::within).toList();
  }

  List<Step> repeated() {
    return repeated;
  }

  Step step(String name, int samples) {
    List<Recipe> recipes = new ArrayList<>();
    for (Step step : repeated) {
      Map<String, Input> inputs = new TreeMap<>(step.inputs());
      inputs.replaceAll((key, input) -> within(input));
      recipes.add(new Recipe(step.name(), step.stage(), inputs));
    }
    recipes.addAll(truths);
    Map<String, Input> inputs = new TreeMap<>();
    given.forEach((input, key) -> inputs.put(key, input));
    // The engine cuts its blocks by the size of this input.
    draws.forEach(
        draw ->
            inputs.put(
                Sample.DATA,
                Objects.requireNonNull(
                    inputs.get(Objects.requireNonNull(draw.inputs().get(Sample.DATA)).table()))));
    return new Step(
        name,
        Phase.COUNTERFACTUAL,
        new AuditSamples(new RunSample(draws, recipes, scored), samples),
        inputs,
        null,
        repeated.get(repeated.size() - 1).place());
  }
}
