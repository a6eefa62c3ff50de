package roy.stages.mte;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Curve;
import roy.econometrics.mte.Effects;
import roy.econometrics.mte.PolicyEffect;
import roy.econometrics.mte.SimulatedCurve;
import roy.econometrics.mte.Support;
import roy.stages.clean.ChangeColumns;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.simulate.LinearIndex;

/**
 * The true effects for the rows of a model of simulated data, or those of a policy on it. For local
 * IV they are over its estimated support. There are none if the sample has lost a covariate that
 * they need.
 *
 * @param sizes those of the policy; none for the model itself
 */
record MteTruth(Equations equations, List<String> estimators, double years, List<Double> sizes)
    implements Stage {
  /** The input with the simulation's covariates, as the model's sample has them. */
  static final String COVARIATES = "covariates";

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    Estimates parameters = Estimates.from(context.input(SimulateMte.TRUTH));
    LinearIndex selection = LinearIndex.from(parameters, "selection");
    LinearIndex untreated = LinearIndex.from(parameters, "untreated");
    LinearIndex treated = LinearIndex.from(parameters, "treated");
    Table table = context.input(COVARIATES).take(design.rows.rows());
    Estimates truth = new Estimates();
    if (!Stream.of(selection, untreated, treated)
        .flatMap(index -> index.columns().stream())
        .allMatch(c -> table.has(c) && table.column(c).missingCount() == 0)) {
      context.warn(
          "There is no truth to compare with, because the sample lacks a covariate of the simulation.");
      return Map.of(Estimates.TABLE, truth.toTable());
    }
    double[] index = selection.values(table);
    double[] gain = Vectors.plus(treated.values(table), -1, untreated.values(table));
    double[] weights = design.sample.weights();
    double slope = parameters.value("errors", "sigma1v") - parameters.value("errors", "sigma0v");
    Support support = Estimator.support(Estimates.from(context.input(Estimator.PARAMETERS)));
    for (String estimator : estimators) {
      Curve curve =
          SimulatedCurve.of(
              estimator.equals(LocalIvEstimator.NAME) ? support : Support.FULL,
              slope,
              parameters.values("polynomial"));
      if (sizes.isEmpty()) {
        truth.putAll(
            EffectRows.of(
                estimator,
                Effects.of(curve, Link.PROBIT, index, gain, weights),
                Vectors.map(EffectRows.resistances(), curve::at),
                years));
      } else {
        List<PolicyEffect> effects =
            context.numbered(ChangeColumns.CHANGED).stream()
                .map(
                    changes ->
                        PolicyEffect.of(
                            curve,
                            Link.PROBIT,
                            index,
                            selection.values(ChangeColumns.apply(changes, design.rows.over(table))),
                            gain,
                            weights,
                            support))
                .toList();
        truth.putAll(EvaluatePolicy.rows(estimator, effects, sizes, years));
      }
    }
    if (sizes.isEmpty() && !parameters.has("polynomial")) {
      truth
          .put("normal", NormalEstimator.SLOPE, slope)
          .put("normal_errors", parameters.terms("errors"), parameters.values("errors"));
      treated
          .truthFor(equations.outcome().regressors())
          .forEach((term, value) -> truth.put("normal_treated", term, value));
      untreated
          .truthFor(equations.outcome().regressors())
          .forEach((term, value) -> truth.put("normal_untreated", term, value));
      selection
          .truthFor(equations.choice().regressors())
          .forEach((term, value) -> truth.put("normal_choice", term, value));
    }
    return Map.of(Estimates.TABLE, truth.toTable());
  }
}
