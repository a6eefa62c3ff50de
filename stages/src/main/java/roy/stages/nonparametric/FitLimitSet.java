package roy.stages.nonparametric;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.returns.LimitSet;
import roy.econometrics.returns.Schooled;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;

/** The limit-set estimator of section 2.5. */
record FitLimitSet(ReturnsSpec spec, double bandwidth) implements ReturnsEstimator {
  static final String MEANS = "limit_set";
  static final String GAINS = "limit_set_gains";
  static final String PEOPLE = "limit_set_people";
  static final String HIGHEST = "limit_set_highest_probability";

  @Override
  public BiFunction<double[], Consumer<String>, Estimates> prepare(
      ModelSample sample, Consumer<String> warnings) {
    Schooled all = spec.read(sample, warnings);
    double[] levels = spec.levels(all);
    List<String> names = Arrays.stream(levels).mapToObj(Numbers::exact).toList();
    return (weights, later) -> {
      LimitSet found = LimitSet.of(all.weighted(weights), levels, bandwidth);
      Estimates rows =
          new Estimates()
              .put(MEANS, names, found.means())
              .put(PEOPLE, names, found.people())
              .put(HIGHEST, names, found.highest());
      IntStream.range(1, levels.length)
          .forEach(j -> rows.put(GAINS, names.get(j), found.means()[j] - found.means()[0]));
      int[] lacking = Vectors.where(found.means(), Double::isNaN);
      if (lacking.length > 0) {
        later.accept(
            "The data has no limit set where "
                + spec.schooling()
                + " is "
                + IntStream.of(lacking)
                    .mapToObj(
                        j ->
                            names.get(j)
                                + " (highest probability "
                                + Numbers.fixed(found.highest()[j], 2)
                                + ")")
                    .collect(Collectors.joining(", "))
                + ". Too few people are almost sure to choose it, so its mean is not identified in this way.");
      }
      return rows;
    };
  }

  @Override
  public Estimates finish(Estimates point, Draws draws, Consumer<String> warnings) {
    draws
        .applyTo(point)
        .forEach(
            (group, term, estimate) ->
                point.put(
                    group,
                    term,
                    group.equals(MEANS) || group.equals(GAINS)
                        ? estimate
                        : Estimate.of(estimate.value())));
    return point;
  }
}
