package roy.stages.mte;

import java.util.Map;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteWeights;
import roy.econometrics.mte.Support;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.JointStage;

/** Estimates the MTE and its averages on the whole sample. */
record FitCurve(Equations equations, Estimator estimator, ChosenEffects chosen, double years)
    implements JointStage {
  /** An average is said to rest on extrapolation when more of its range is outside the support. */
  private static final double EXTRAPOLATED = 0.1;

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    Estimates firstStage = Estimates.from(context.input(Estimator.PARAMETERS));
    Estimates results =
        estimator
            .fit(design, firstStage, years, context::warn)
            .put(Estimator.SUPPORT, firstStage.values(Estimator.SUPPORT));
    MteModel model = estimator.model(results);
    results.put(
        estimator.name(), "iv_weighted", MteWeights.ivAverage(model, design.sample) / years);
    results.putAll(chosen.prepare(design, estimator.name(), years).apply(model, design.sample));
    Support support = Estimator.support(firstStage);
    chosen.lates().stream()
        .filter(late -> !support.contains(late.get(0)) || !support.contains(late.get(1)))
        .forEach(
            late ->
                context.warn(
                    ChosenEffects.term(late)
                        + " reaches beyond the support, "
                        + FitPropensity.range(support)
                        + ", so it "
                        + (results.get(estimator.name(), ChosenEffects.term(late)).exists()
                            ? "rests on extrapolation."
                            : "is not given.")));
    if (model.curve().range().width() - support.width() > EXTRAPOLATED) {
      context.warn(
          "The ATE, TT and TUT rest on extrapolation: the data shows resistances from "
              + FitPropensity.range(support)
              + ", and the other "
              + Numbers.percent(1 - support.width())
              + " of the range comes from the functional form.");
    }
    return Estimator.tables(results);
  }
}
