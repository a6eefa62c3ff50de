package roy.stages.bounds;

import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.Resampled;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;

/** Plans bounds on distributions, their quantiles, and the differences between groups. */
final class BoundsMethod implements Method {
  private enum Direction {
    INCREASING,
    DECREASING
  }

  @Inject
  BoundsMethod() {}

  @Override
  public String name() {
    return "bounds";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Term> outcome = planner.term("outcome");
    SurveyDesign survey = planner.survey();
    String group = planner.column("group");
    String instrument = planner.column("instrument");
    boolean chosen = options.flag("endogenous", false);
    if (chosen && group.isEmpty()) {
      options.error("endogenous", "needs a group.");
    }
    if (instrument.isEmpty()) {
      Stream.of("monotone", "points")
          .forEach(key -> options.noEffect(key, "there is no instrument"));
    }
    List<Double> quantiles =
        options.has("quantiles") ? options.numbers("quantiles") : List.of(0.25, 0.5, 0.75);
    if (quantiles.isEmpty() || quantiles.stream().anyMatch(q -> !(q > 0 && q < 1))) {
      options.error("quantiles", "must be between 0 and 1.");
    }
    Options near = options.table("near");
    List<FitBounds.Window> windows = new ArrayList<>();
    for (String column : near.keys()) {
      List<Double> values = near.numbers(column);
      planner.uses(near, column, List.of(column));
      if (values.size() == 2 && values.get(1) > 0) {
        windows.add(new FitBounds.Window(column, values.get(0), values.get(1)));
      } else {
        near.error(column, "must be a value and a positive bandwidth, as in [30, 3].");
      }
    }
    FitBounds.Conditioning conditioning =
        new FitBounds.Conditioning(
            instrument,
            (int) options.integer("points", 5, 2, 20),
            options.choice("monotone", Direction.INCREASING) == Direction.INCREASING,
            windows);
    options.noEffect("smoothing", "the bounds are order statistics");
    int replicates = Resampled.replicates(options, survey, 200);
    outcome.ifPresent(
        term ->
            Resampled.plan(
                planner,
                "",
                new FitBounds(term.name(), group, chosen, conditioning, quantiles, survey),
                replicates));
    String middle = Numbers.exact(quantiles.isEmpty() ? 0.5 : quantiles.get(quantiles.size() / 2));
    planner
        .audit()
        .headline("worst_case.", "lower_" + middle, "Lower bound: ")
        .headline("worst_case.", "upper_" + middle, "Upper bound: ");
    planner.present(
        "Bounds: " + planner.name(),
        subject -> new BoundsExhibits(subject, outcome.map(Term::name).orElse(""), quantiles),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 6000
        covariates = { college = { share = 0.4 }, benefits = {}, u = {}, v = {} }
        """,
        """
        [sample.people]
        sql = '''
        select *, case when 0.8 + 0.5 * college - 0.7 * benefits + 0.5 * u + v > 0
          then 2 + 0.3 * college + 0.5 * u end as lwage
        from analysis'''

        [model.wages]
        method = "bounds"
        sample = "people"
        outcome = "lwage"            # missing for those who do not work
        group = "college"
        instrument = "benefits"
        monotone = "increasing"      # how wages may move with the instrument, if it is not excluded
        truth."worst_case.0" = { "lower_0.5" = 1.8505, "upper_0.5" = 2.3203 }
        """);
  }
}
