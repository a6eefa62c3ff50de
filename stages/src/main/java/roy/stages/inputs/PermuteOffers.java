package roy.stages.inputs;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/**
 * Fisher's test of no effect on anyone. It draws the offers again as the lottery did, within strata
 * and by cluster, and compares the t statistics (Young 2019).
 */
record PermuteOffers(Draw task, int replicates) implements ReplicatedStage {
  static final String GROUP = "randomisation_p";

  /** With a control arm, each other arm is drawn against it alone. */
  record Draw(FitLottery lottery, String control) implements Task {
    @Override
    public IntFunction<Table> prepare(StageContext context) {
      Function<Optional<RandomStream>, Estimates> statistics = statistics(context);
      return number ->
          Draws.attempt(
              () -> statistics.apply(Optional.of(RandomStream.of(context.seed(), number))));
    }

    /** Without a stream, those of the offers that were made. */
    private Function<Optional<RandomStream>, Estimates> statistics(StageContext context) {
      ModelSample all =
          ModelSample.of(
              context.input(Sample.DATA), lottery.required(), lottery.survey(), warning -> {});
      FitArms arms = new FitArms(lottery, control);
      FitLottery fit = control.isEmpty() ? lottery : arms.ofPair();
      Map<String, ModelSample> samples = new LinkedHashMap<>();
      if (control.isEmpty()) {
        samples.put(GROUP, all);
      } else {
        arms.arms(all)
            .forEach(arm -> samples.put(GROUP + FitArms.suffix(arm), arms.pair(all, arm)));
      }
      return random -> {
        Estimates found = new Estimates();
        samples.forEach(
            (group, sample) -> {
              ModelSample drawn =
                  random
                      .map(
                          stream ->
                              sample.over(
                                  sample
                                      .table()
                                      .with(
                                          Column.ofNumbers(
                                              fit.offer(), shuffled(sample, fit, stream)))))
                      .orElse(sample);
              for (String outcome : fit.outcomes()) {
                FitLottery.Part part = fit.part(drawn, outcome, warning -> {});
                Estimate effect = part.difference(part.values(outcome));
                found.put(group, outcome, Math.abs(effect.value() / effect.error()));
              }
            });
        return found;
      };
    }

    /** Whole clusters are drawn if the offer never differs within one. */
    private static double[] shuffled(ModelSample sample, FitLottery fit, RandomStream random) {
      double[] offers = ModelSample.numbers(sample.table(), fit.offer());
      Groups strata =
          fit.strata().isEmpty()
              ? new Groups(new int[offers.length], 1)
              : sample.groups(fit.strata());
      Groups clusters =
          sample.groups(fit.survey().cluster().stream().limit(1).toList()).cross(strata);
      Groups units =
          clusters.isNestedIn(Groups.of(offers)) ? clusters : Groups.singletons(offers.length);
      int[] firsts = Stream.of(units.members()).mapToInt(rows -> rows[0]).toArray();
      double[] drawn = new double[firsts.length];
      for (int[] own : strata.take(firsts).members()) {
        int[] order = random.permutation(own.length);
        IntStream.range(0, own.length).forEach(k -> drawn[own[k]] = offers[firsts[own[order[k]]]]);
      }
      return Vectors.take(drawn, units.codes());
    }
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Draws draws = Draws.from(context.input(REPLICATES), context::warn);
    Estimates rows = new Estimates();
    task.statistics(context)
        .apply(Optional.empty())
        .forEach(
            (group, term, seen) -> {
              double[] others = draws.values(group, term);
              rows.put(
                  group,
                  term,
                  (1.0 + Vectors.where(others, t -> !(t < seen.value() * (1 - 1e-9))).length)
                      / (1 + others.length));
            });
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
