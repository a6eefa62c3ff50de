package roy.stages.mte;

import java.util.function.Consumer;
import java.util.function.Function;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Curve;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Propensity;
import roy.econometrics.mte.Spline;
import roy.econometrics.mte.SplineMte;
import roy.stages.estimates.Estimates;

/** A polynomial curve for each potential outcome, from the treated and the untreated apart. */
record SeparateEstimator(Link link, Spline spline) implements Estimator {
  static final String NAME = "separate";

  /** The group with the curves y1 and y0 at mean X, which are not divided by years. */
  static final String OUTCOMES = NAME + "_outcomes";

  @Override
  public String name() {
    return NAME;
  }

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
    SplineMte.Separate fit = SplineMte.separate(sample, propensity.probabilities(), spline);
    return ofGain()
        .results(fit.gain(), sample, propensity, years)
        .put(OUTCOMES, EffectRows.curveTerms("y1"), atMeanX(fit.treated(), sample))
        .put(OUTCOMES, EffectRows.curveTerms("y0"), atMeanX(fit.untreated(), sample));
  }

  private double[] atMeanX(SplineMte.Outcome outcome, MteSample sample) {
    double mean = Vectors.mean(sample.xTimes(outcome.coefficients()), sample.weights());
    Curve curve = spline.curve(outcome.curve());
    return Vectors.map(EffectRows.resistances(), u -> mean + curve.at(u));
  }

  @Override
  public MteModel model(Estimates parameters) {
    return ofGain().model(parameters);
  }

  /** The difference of the two curves is a curve of the same family. */
  private SplineEstimator ofGain() {
    return new SplineEstimator(NAME, link, spline);
  }
}
