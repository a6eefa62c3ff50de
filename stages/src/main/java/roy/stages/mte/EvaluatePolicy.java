package roy.stages.mte;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteWeights;
import roy.econometrics.mte.PolicyEffect;
import roy.econometrics.mte.Support;
import roy.econometrics.random.Resample;
import roy.stages.clean.ChangeColumns;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Draws;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;
import roy.stages.formula.Design;

/**
 * What a policy does under one estimator: the change in enrolment and the PRTE. Its standard errors
 * come from the model's own bootstrap, whose resamples it draws again, so a new policy estimates
 * nothing.
 *
 * @param sizes that of the policy itself, and then those of its sweep
 */
record EvaluatePolicy(Equations equations, Estimator estimator, double years, List<Double> sizes)
    implements JointStage {
  /** The table with the policy's weight on equal cells of the unit interval. */
  static final String WEIGHT = "weight";

  static final String SWEEP = "_sweep";
  static final int CELLS = 50;

  private static final double EXTRAPOLATED = 0.05;

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    Estimates parameters = Estimates.from(context.input(Estimator.PARAMETERS));
    Support support = Estimator.support(parameters);
    int[] moved = design.z.using(equations.instruments());
    Design instruments = design.z.select(moved);
    Columns before = instruments.evaluate(design.rows.table());
    List<Columns> shifts = new ArrayList<>();
    for (Table changes : context.numbered(ChangeColumns.CHANGED)) {
      Columns after = instruments.evaluateOther(ChangeColumns.apply(changes, design.rows));
      shifts.add(
          Columns.of(
              before.rows(),
              IntStream.range(0, moved.length)
                  .mapToObj(j -> Vectors.plus(after.get(j), -1, before.get(j)))
                  .toList()));
    }
    BiFunction<MteModel, Resample, List<PolicyEffect>> effects =
        (model, resample) -> {
          double[] index = design.sample.zTimes(model.choice());
          double[] gain = Vectors.take(design.sample.xTimes(model.gain()), resample.rows());
          double[] weights = resample.reweigh(design.sample.weights());
          double[] baseline = Vectors.take(index, resample.rows());
          return shifts.stream()
              .map(
                  shift ->
                      Vectors.take(
                          Vectors.plus(index, 1, shift.times(Vectors.take(model.choice(), moved))),
                          resample.rows()))
              .map(
                  changed ->
                      PolicyEffect.of(
                          model.curve(), model.link(), baseline, changed, gain, weights, support))
              .toList();
        };

    MteModel model = estimator.model(parameters);
    List<PolicyEffect> point = effects.apply(model, Resample.whole(design.sample.rows()));
    Estimates results = rows(estimator.name(), point, sizes, years);
    if (context.has(BootstrapCurve.DRAWS)) {
      long seed = Long.parseLong(context.input(BootstrapCurve.SEED).text(BootstrapCurve.SEED, 0));
      BiFunction<Long, Integer, Resample> resamples = design.resamples();
      Map<Integer, Estimates> replicates = new TreeMap<>();
      Draws.from(context.input(BootstrapCurve.DRAWS), context::warn)
          .byReplicate()
          .forEach(
              (number, draw) ->
                  replicates.put(
                      number,
                      rows(
                          estimator.name(),
                          effects.apply(estimator.model(draw), resamples.apply(seed, number)),
                          sizes,
                          years)));
      results.putAll(Draws.of(replicates).applyTo(results));
    }
    results.put(estimator.name(), "weight_outside_support", point.get(0).outsideSupport());
    warn(point, model, context);

    double[] index = design.sample.zTimes(model.choice());
    double[] changed =
        Vectors.plus(index, 1, shifts.get(0).times(Vectors.take(model.choice(), moved)));
    double[] weight =
        MteWeights.prte(
            model.link().probabilities(index),
            model.link().probabilities(changed),
            design.sample.weights(),
            CELLS);
    return results.tablesWith(Map.of(WEIGHT, Table.of(Column.ofNumbers(WEIGHT, weight))));
  }

  /**
   * The rows of a policy's effects, the first at its own size and the rest at those of its sweep.
   */
  static Estimates rows(
      String group, List<PolicyEffect> effects, List<Double> sizes, double years) {
    PolicyEffect own = effects.get(0);
    Estimates rows = new Estimates();
    rows.put(group, "enrolment_before", own.before()).put(group, "enrolment_after", own.after());
    rows.put(group, "enrolment_change", own.after() - own.before())
        .put(group, "prte", own.prte() / years);
    for (int k = 1; k < sizes.size(); k++) {
      PolicyEffect effect = effects.get(k);
      rows.put(
          group + SWEEP,
          sweepTerm("enrolment_change", sizes.get(k)),
          effect.after() - effect.before());
      rows.put(group + SWEEP, sweepTerm("prte", sizes.get(k)), effect.prte() / years);
    }
    return rows;
  }

  static String sweepTerm(String term, double size) {
    return term + "_at_" + Numbers.exact(size);
  }

  private static void warn(List<PolicyEffect> effects, MteModel model, StageContext context) {
    PolicyEffect own = effects.get(0);
    if (Double.isNaN(own.prte())) {
      context.warn(
          "The policy moves nobody on balance within the range of the curve, so it has no PRTE.");
      return;
    }
    String consequence =
        model.curve().range().equals(Support.FULL)
            ? "There the PRTE rests on extrapolation."
            : "The PRTE leaves those people out.";
    double most =
        effects.stream()
            .mapToDouble(PolicyEffect::outsideSupport)
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    if (own.outsideSupport() > EXTRAPOLATED) {
      context.warn(
          Numbers.percent(own.outsideSupport())
              + " of the policy's weight lies outside the support. "
              + consequence);
    } else if (most > EXTRAPOLATED) {
      context.warn(
          "In the sweep, up to "
              + Numbers.percent(most)
              + " of the policy's weight lies outside the support. "
              + consequence);
    }
    double against = Math.min(own.movedOut(), 1 - own.movedOut());
    if (against > EXTRAPOLATED) {
      context.warn(
          "The policy moves people both ways: "
              + Numbers.percent(against)
              + " of the moves go against the rest. The PRTE is per net person moved, and is not the mean return of any group.");
    }
  }
}
