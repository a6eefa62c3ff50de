package roy.pipelines.audit;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Sha256;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.pipelines.execute.Job;
import roy.stages.audit.Headline;
import roy.stages.audit.SampleScore;
import roy.stages.audit.Tally;
import roy.stages.checks.Checks;
import roy.stages.contract.Input;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Atom;
import roy.stages.method.Sample;

/**
 * Draws one sample, runs a model's stages and its policies' on it in memory, and scores them.
 *
 * @param draws none where simulated sources are among the steps, or else those that draw from a fit
 */
record RunSample(List<Draw> draws, List<Recipe> steps, List<Scored> scored)
    implements ReplicatedStage.Task {
  /** The task that gives the data of a sample in place of its own step. */
  record Draw(String sample, ReplicatedStage.Task task, Map<String, Input> inputs)
      implements Serializable {}

  /** A model or policy, with its tables of estimates and checks, and its truth if it has one. */
  record Scored(String name, List<Headline> headlines, List<Input> results, List<Input> truth)
      implements Serializable {}

  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Results given = new Results(context);
    List<IntFunction<Table>> drawers;
    try {
      drawers =
          draws.stream()
              .map(
                  draw ->
                      draw.task()
                          .prepare(
                              new StageContext(given.tables(draw.inputs()), context.seed(), null)))
              .toList();
    } catch (DataException e) {
      Tally refused = new Tally();
      scored.forEach(subject -> refused.refusal(subject.name(), String.valueOf(e.getMessage())));
      return number -> refused.toTable();
    }
    return number -> {
      Results results = new Results(context);
      IntStream.range(0, draws.size())
          .forEach(
              k ->
                  results.tables.put(
                      draws.get(k).sample(), Map.of(Sample.DATA, drawers.get(k).apply(number))));
      steps.forEach(
          step ->
              results.run(
                  step, new Sha256().add(context.seed()).add(number).add(step.name()).asLong()));
      Tally tally = new Tally();
      scored.forEach(subject -> score(subject, results, tally));
      return tally.toTable();
    };
  }

  /** As in a run, a model with any failed stage has no results. */
  private static void score(Scored subject, Results results, Tally tally) {
    Optional<String> failure =
        results.failure(
            Stream.concat(subject.results().stream(), subject.truth().stream()).toList());
    if (failure.isPresent()) {
      tally.sample(subject.name(), failure.get());
      return;
    }
    Function<String, List<Table>> named =
        name ->
            subject.results().stream()
                .filter(input -> input.table().equals(name))
                .map(results::table)
                .toList();
    SampleScore.add(
        tally,
        subject.name(),
        subject.headlines(),
        Estimates.merged(named.apply(Estimates.TABLE)),
        Estimates.merged(subject.truth().stream().map(results::table).toList()),
        Checks.from(named.apply(Checks.TABLE)));
  }

  /** What the steps of one sample have given so far. */
  private static final class Results {
    final Map<String, Map<String, Table>> tables = new HashMap<>();
    private final Map<String, String> failures = new HashMap<>();
    private final StageContext context;

    Results(StageContext context) {
      this.context = context;
    }

    /**
     * A sample that an estimator refuses is a finding. Any other exception is a fault, and stops
     * the audit.
     */
    void run(Recipe step, long seed) {
      Optional<String> earlier = failure(step.inputs().values());
      if (earlier.isPresent()) {
        failures.put(step.name(), earlier.get());
        return;
      }
      try {
        tables.put(
            step.name(),
            Job.computeWhole(
                step.stage(),
                tables(step.inputs()),
                step.stage().isRandom() ? seed : null,
                null,
                ""));
      } catch (EstimationException | DataException e) {
        failures.put(step.name(), step.name() + ": " + e.getMessage());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    Optional<String> failure(Collection<Input> inputs) {
      return inputs.stream()
          .map(input -> failures.get(input.stage()))
          .filter(Objects::nonNull)
          .findFirst();
    }

    Map<String, Table> tables(Map<String, Input> inputs) {
      Map<String, Table> named = new HashMap<>();
      inputs.forEach((name, input) -> named.put(name, table(input)));
      return named;
    }

    /** The columns asked for, with any that stand in for a formula's variables. */
    Table table(Input input) {
      if (input.stage().equals(Recipe.GIVEN)) {
        return context.input(input.table());
      }
      Table whole =
          Objects.requireNonNull(
              Objects.requireNonNull(tables.get(input.stage())).get(input.table()));
      List<String> asked = input.columns().stream().filter(whole::has).toList();
      return asked.isEmpty()
          ? whole
          : whole.select(
              Stream.concat(
                      asked.stream(),
                      whole.columns().stream().filter(Atom::isStandIn).map(Column::name))
                  .toList());
    }
  }
}
