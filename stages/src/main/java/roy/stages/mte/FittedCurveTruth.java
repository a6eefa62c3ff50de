package roy.stages.mte;

import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Curve;
import roy.econometrics.mte.ExtendedCurve;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.PolicyEffect;
import roy.econometrics.mte.Support;
import roy.stages.audit.FittedTruth;
import roy.stages.clean.ChangeColumns;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/**
 * The true effects in a sample that was drawn from an estimator's fit, or those of a policy on it.
 * Local IV's are over the drawn sample's own support, as its estimates are.
 *
 * @param sizes those of the policy; none for the model itself
 */
record FittedCurveTruth(Equations equations, Estimator estimator, double years, List<Double> sizes)
    implements Stage {
  static final String PARAMETERS = FittedTruth.FITTED + "." + Estimator.PARAMETERS;
  static final String ESTIMATES = FittedTruth.FITTED + "." + Estimates.TABLE;

  private static final String COEFFICIENTS =
      "(normal|two_step)_(treated|untreated|choice|errors)|(polynomial|spline|separate|local_iv)_gain|separate_outcomes";

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    MteSample sample = design.sample;
    MteModel fitted = estimator.model(Estimates.from(context.input(PARAMETERS)));
    Support support = Estimator.support(Estimates.from(context.input(Estimator.PARAMETERS)));
    Curve curve =
        estimator instanceof LocalIvEstimator
            ? new ExtendedCurve(fitted.curve(), support)
            : fitted.curve();
    String name = estimator.name();
    if (!sizes.isEmpty()) {
      List<PolicyEffect> effects =
          context.numbered(ChangeColumns.CHANGED).stream()
              .map(
                  changes ->
                      PolicyEffect.of(
                          curve,
                          fitted.link(),
                          sample.zTimes(fitted.choice()),
                          design.index(ChangeColumns.apply(changes, design.rows), fitted.choice()),
                          sample.xTimes(fitted.gain()),
                          sample.weights(),
                          support))
              .toList();
      return Map.of(Estimates.TABLE, EvaluatePolicy.rows(name, effects, sizes, years).toTable());
    }
    // The fit says nothing of the curve beyond its own range.
    double[] points =
        Vectors.map(
            EffectRows.resistances(),
            u -> fitted.curve().range().contains(u) ? curve.at(u) : Double.NaN);
    Estimates truth =
        EffectRows.of(
            name,
            new MteModel(fitted.link(), fitted.choice(), fitted.gain(), curve).effects(sample),
            points,
            years);
    Estimates.from(context.input(ESTIMATES))
        .forEach(
            (group, term, estimate) -> {
              if (group.matches(COEFFICIENTS) || term.equals(NormalEstimator.SLOPE)) {
                truth.put(group, term, estimate.value());
              }
            });
    return Map.of(Estimates.TABLE, truth.toTable());
  }
}
