package roy.stages.inputs;

import java.util.Objects;
import java.util.function.Function;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.linear.FitRegression;

/**
 * The model has the estimated slope at the mean size alone. So what it has each class learn goes
 * through the same regression as the scores, and must give that slope back. Its placebo keeps every
 * size.
 */
record CheckDisruption(Disruption policy, Disruption nothing) implements CheckStage {
  /** As a part of the slope. */
  private static final double SLOPE_MATTERS = 0.1;

  static CheckDisruption of(Disruption policy) {
    return new CheckDisruption(
        policy,
        new Disruption(
            policy.model(),
            policy.cap() == 0 ? 0 : policy.model().cap(),
            0,
            policy.learning(),
            policy.dilution(),
            ""));
  }

  @Override
  public void check(StageContext context, Checks checks) {
    FitClassSize model = policy.model();
    Formula formula = model.regression().formula();
    ModelSample sample = policy.sample(context);
    Function<Table, Estimate> slope =
        table ->
            model
                .regression()
                .estimate(table, warning -> {})
                .get(FitRegression.COEFFICIENTS, model.size());
    Estimate actual = slope.apply(sample.table());
    double[] sizes = formula.endogenous().get(0).values(sample.table());
    double[] learnt =
        Vectors.map(sizes, policy.learnt(actual.value(), Vectors.mean(sizes, sample.weights())));
    Estimate implied = slope.apply(sample.table().with(formula.outcome().standIn(learnt)));
    checks.fit(
        "slope",
        "the effect of one more pupil",
        Check.Unit.NUMBER,
        new Gap(actual.value(), implied.value(), implied.error(), sizes.length),
        SLOPE_MATTERS * Math.abs(actual.value()));

    checks.add(
        Check.placebo(
            "effect",
            "the effect of keeping every class's size",
            Check.Unit.NUMBER,
            Estimates.from(
                    Objects.requireNonNull(nothing.run(context.silent()).get(Estimates.TABLE)))
                .value(Disruption.GROUP + "all", "effect"),
            Double.NaN,
            1e-3 * Vectors.deviation(formula.outcome().values(sample.table()), sample.weights())));
  }
}
