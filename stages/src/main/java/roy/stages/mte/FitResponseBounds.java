package roy.stages.mte;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.ResponseBounds;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * Bounds on averages of the MTE where the instruments do not reach (Mogstad, Santos and Torgovitsky
 * 2018).
 *
 * @param sizes those of a policy, whose PRTE is then the target; none for the model itself
 */
record FitResponseBounds(
    Equations equations, Link link, BoundsSpec spec, double years, List<Double> sizes)
    implements Stage {
  static final String GROUP = "bounds";
  static final String TESTS = GROUP + "_tests";
  static final String CRITERION = "criterion";

  /**
   * Before a target, an end and a curve, as in ate.lower.y0. They are at mean X, and not divided by
   * years.
   */
  static final String CURVES = GROUP + "_curves.";

  static final List<String> ENDS = List.of("lower", "upper");
  private static final int POINTS = 51;

  @Override
  public Map<String, Table> run(StageContext context) {
    BoundsProblem problem = new BoundsProblem(this, context);
    double[] outcome = problem.design.sample.outcome();
    if (!spec.limits().isEmpty()
        && (Vectors.min(outcome) < spec.limits().get(0)
            || Vectors.max(outcome) > spec.limits().get(1))) {
      context.warn("Some outcomes are beyond outcome_limits, which the bounds put on their means.");
    }
    BoundsProblem.Solved solved = solve(problem, context);
    Estimates curves = new Estimates();
    Estimates rows =
        rows(
            solved,
            (name, bound) -> {
              for (int arm = 0; arm < 2 && !name.startsWith("prte_at"); arm++) {
                for (double u : Vectors.grid(0, 1, POINTS)) {
                  curves.put(
                      CURVES + name + ".y" + arm,
                      Numbers.fixed(u, 2),
                      solved.bounds.at(bound, arm, solved.weights, u));
                }
              }
            });
    solved.targets().stream()
        .filter(name -> !rows.get(GROUP, name + "_lower").exists())
        .forEach(
            name ->
                context.warn(
                    "The target " + name + " concerns nobody on balance, so it has no bounds."));
    if (sizes.isEmpty()) {
      rows.put(TESTS, CRITERION, solved.criterion);
      if (solved.criterion > 0) {
        context.warn(
            "No curves of this basis and these shapes meet all the moments. The bounds are over those that come closest, so they are narrow, and only their intervals allow for noise. If the limits bind at extreme covariates, as those of skewed earnings can, the bounds may miss the truth: try wider outcome_limits.");
      }
    }
    return Map.of(Estimates.TABLE, rows.putAll(curves).toTable());
  }

  BoundsProblem.Solved solve(BoundsProblem problem, StageContext context) {
    return problem
    .new Solved(
        problem.design.sample.weights(),
        Estimates.from(context.input(Estimator.PARAMETERS)).values(Estimator.CHOICE));
  }

  /** It also passes on each bound, under a name such as ate.lower. */
  Estimates rows(BoundsProblem.Solved solved, BiConsumer<String, ResponseBounds.Bound> each) {
    Estimates rows = new Estimates();
    if (!sizes.isEmpty()) {
      double[] shares = solved.enrolment();
      rows.put(
          GROUP,
          List.of("enrolment_before", "enrolment_after", "enrolment_change"),
          new double[] {shares[0], shares[1], shares[1] - shares[0]});
    }
    solved.forEach(
        (name, ends) ->
            IntStream.range(0, 2)
                .forEach(
                    k -> {
                      rows.put(GROUP, name + "_" + ENDS.get(k), ends.get(k).value() / years);
                      each.accept(name + "." + ENDS.get(k), ends.get(k));
                    }));
    return rows;
  }

  /** The names of those that have bounds. */
  static List<String> targets(Estimates rows) {
    return rows.terms(GROUP).stream()
        .filter(term -> term.endsWith("_lower"))
        .map(term -> term.substring(0, term.lastIndexOf('_')))
        .toList();
  }
}
