package roy.stages.inputs;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.linear.FitRegression;
import roy.stages.method.Sample;

/**
 * Equation 59: a class of n learns ρⁿ times a value of time that falls as n to the power of the
 * dilution. Each group of {@code by} has its own regression and its own ρ, as in equations 60 and
 * 61.
 *
 * @param cap the new one, or 0 for a {@code change} in every class
 * @param learning that of a class of mean size
 */
record Disruption(
    FitClassSize model, int cap, double change, double learning, double dilution, String by)
    implements Stage {
  static final String GROUP = "disruption.";

  private static final int MOST_ROUNDS = 60;

  ModelSample sample(StageContext context) {
    FitRegression regression = model.regression();
    return ModelSample.of(
        model.withRule(context.input(Sample.DATA)),
        Stream.concat(
                regression.formula().columns().stream(),
                Stream.of(by, model.enrolment()).filter(name -> !name.isEmpty()))
            .toList(),
        regression.survey(),
        warning -> {});
  }

  /** What a class of each size learns, when the slope at the mean size is this. */
  DoubleUnaryOperator learnt(double slope, double mean) {
    return n ->
        learning
            * Elementary.exp(
                logOrderly(slope, mean) * (n - mean) - dilution * Elementary.log(n / mean));
  }

  /** What the regression finds in classes that learn just what the model says. */
  private double impliedSlope(ModelSample sample, double atMean) {
    Formula formula = model.regression().formula();
    double[] sizes = formula.endogenous().get(0).values(sample.table());
    return slopeOf(
            sample.table(),
            Vectors.map(sizes, learnt(atMean, Vectors.mean(sizes, sample.weights()))))
        .value();
  }

  Estimate slopeOf(Table table, double[] outcome) {
    return model
        .regression()
        .estimate(
            table.with(model.regression().formula().outcome().standIn(outcome)), warning -> {})
        .get(FitRegression.COEFFICIENTS, model.size());
  }

  /**
   * The regression's slope averages over the sizes that the rule moves, and learning is curved. So
   * Newton's method finds the slope at the mean size that gives the estimated one. The result is
   * that, as a linear function of the estimate.
   */
  DoubleUnaryOperator slopeAtMean(ModelSample sample, double estimated) {
    double step = 1e-6 * learning;
    double atMean = estimated;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double implied = impliedSlope(sample, atMean);
      double derivative = (impliedSlope(sample, atMean + step) - implied) / step;
      if (Math.abs(implied - estimated) < 1e-9 * learning) {
        double found = atMean;
        return slope -> found + (slope - implied) / derivative;
      }
      // No step changes log ρ by more than 0.05.
      atMean +=
          Math.max(-0.05 * learning, Math.min(0.05 * learning, (estimated - implied) / derivative));
    }
    throw new EstimationException(
        "No chance of disruption gives the estimated slope where a class of mean size learns %s. Check learning and dilution.",
        Numbers.exact(learning));
  }

  private double logOrderly(double slope, double mean) {
    return slope / learning + dilution / mean;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    ModelSample all = sample(context);
    Estimates rows = new Estimates();
    evaluate(rows, "all", all, context);
    if (!by.isEmpty()) {
      Levels levels = Levels.of(all.table().column(by)).require(2, 12);
      int[][] members = levels.groups().members();
      IntStream.range(0, members.length)
          .forEach(
              k -> evaluate(rows, by + "_" + levels.names().get(k), all.take(members[k]), context));
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }

  private void evaluate(Estimates rows, String name, ModelSample sample, StageContext context) {
    Table table = sample.table();
    Estimate slope =
        model
            .regression()
            .estimate(
                table,
                warning ->
                    Optional.of(warning)
                        .filter(text -> !name.equals("all"))
                        .ifPresent(text -> context.warn("For " + name + ": " + text)))
            .get(FitRegression.COEFFICIENTS, model.size());
    double[] weights = sample.weights();
    double[] sizes = model.regression().formula().endogenous().get(0).values(table);
    double[] next =
        Vectors.generate(
            sizes.length,
            i ->
                cap == 0
                    ? sizes[i] + change
                    : sizes[i]
                        * FitClassSize.rule(table.numbers(model.enrolment())[i], cap)
                        / table.numbers(FitClassSize.RULE)[i]);
    if (!(Vectors.min(next) > 0 && Vectors.min(sizes) > 0)) {
      throw new DataException("Some class has no pupils, before or after the policy.");
    }
    double mean = Vectors.mean(sizes, weights);
    double moved = Vectors.mean(next, weights) - mean;
    DoubleUnaryOperator atMean = slopeAtMean(sample, slope.value());
    Function<double[], Estimates> effects =
        at -> {
          double logOrderly = logOrderly(atMean.applyAsDouble(at[0]), mean);
          DoubleUnaryOperator learnt = learnt(atMean.applyAsDouble(at[0]), mean);
          return new Estimates()
              .put(
                  GROUP + name,
                  List.of("slope", "orderly", "time_for_learning", "effect", "linear_effect"),
                  new double[] {
                    at[0],
                    Elementary.exp(logOrderly),
                    Elementary.exp(logOrderly * mean),
                    Vectors.mean(Vectors.map(next, learnt), weights)
                        - Vectors.mean(Vectors.map(sizes, learnt), weights),
                    at[0] * moved
                  });
        };
    double[] at = {slope.value()};
    rows.putAll(
            effects
                .apply(at)
                .withErrors(
                    DeltaMethod.standardErrors(
                        own -> effects.apply(own).values(),
                        at,
                        new double[][] {{slope.error() * slope.error()}})))
        .put(GROUP + name, "size_change", moved);
    if (rows.value(GROUP + name, "orderly") > 1) {
      context.warn(
          "For "
              + name
              + ", the slope implies that pupils are orderly more than all of the time, so the model does not fit.");
    }
  }
}
