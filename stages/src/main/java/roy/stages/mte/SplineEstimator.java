package roy.stages.mte;

import java.util.function.Consumer;
import java.util.function.Function;
import roy.econometrics.choice.Link;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Propensity;
import roy.econometrics.mte.Spline;
import roy.econometrics.mte.SplineMte;
import roy.stages.estimates.Estimates;

/** A polynomial or spline MTE, from the mean outcome given the propensity. */
record SplineEstimator(String name, Link link, Spline spline) implements Estimator {
  @Override
  public Estimates fit(
      MteDesign design, Estimates firstStage, double years, Consumer<String> warnings) {
    return estimate(design.sample, design.propensity(link, firstStage), years);
  }

  @Override
  public Function<MteSample, Estimates> replicator(
      MteDesign design, Estimates parameters, double years) {
    return resample -> estimate(resample, MteDesign.refit(resample, link, parameters), years);
  }

  private Estimates estimate(MteSample sample, Propensity propensity, double years) {
    return results(
        SplineMte.pooled(sample, propensity.probabilities(), spline), sample, propensity, years);
  }

  Estimates results(SplineMte.Outcome gain, MteSample sample, Propensity propensity, double years) {
    Estimates parameters =
        new Estimates()
            .put(CHOICE, propensity.coefficients())
            .put(GAIN, gain.coefficients())
            .put(CURVE, gain.curve());
    return EffectRows.of(name, model(parameters), sample, years)
        .put(name + "_gain", sample.xNames(), gain.coefficients())
        .putAll(parameters);
  }

  @Override
  public MteModel model(Estimates parameters) {
    return new MteModel(
        link,
        parameters.values(CHOICE),
        parameters.values(GAIN),
        spline.curve(parameters.values(CURVE)));
  }
}
