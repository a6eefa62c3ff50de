package roy.stages.inputs;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Quantiles;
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

/**
 * The model is set to give the slope of the whole sample, and then says how the slope varies with
 * size. So what it has each class learn goes through the same regression as the scores, in the
 * smaller and in the larger half of the grades. Its placebo keeps every size.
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
    Table table = sample.table();
    double[] scores = formula.outcome().values(table);
    double slope = policy.slopeOf(table, scores).value();
    double[] sizes = formula.endogenous().get(0).values(table);
    double[] learnt =
        Vectors.map(
            sizes,
            policy.learnt(
                policy.slopeAtMean(sample, slope).applyAsDouble(slope),
                Vectors.mean(sizes, sample.weights())));
    double[] enrolments = table.numbers(model.enrolment());
    double median = Quantiles.of(enrolments, 0.5);
    for (boolean smaller : List.of(true, false)) {
      int[] rows = Vectors.where(enrolments, own -> (own <= median) == smaller);
      gap(table.take(rows), Vectors.take(scores, rows), Vectors.take(learnt, rows))
          .ifPresent(
              gap ->
                  checks.fit(
                      smaller ? "slope_small_grades" : "slope_large_grades",
                      "the effect of one more pupil at enrolments "
                          + (smaller ? "up to " : "above ")
                          + Numbers.exact(median),
                      Check.Unit.NUMBER,
                      gap,
                      SLOPE_MATTERS * Math.abs(slope)));
    }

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

  /** Rows on one side of every cut-off have no slope. */
  private Optional<Gap> gap(Table table, double[] scores, double[] learnt) {
    try {
      Estimate miss = policy.slopeOf(table, Vectors.plus(scores, -1, learnt));
      double implied = policy.slopeOf(table, learnt).value();
      return Optional.of(new Gap(implied + miss.value(), implied, miss.error(), scores.length))
          .filter(gap -> miss.exists());
    } catch (EstimationException | DataException e) {
      return Optional.empty();
    }
  }
}
