package roy.stages.mte;

import java.util.function.Consumer;
import java.util.function.Function;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.CommonTerms;
import roy.econometrics.mte.Curve;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Propensity;
import roy.econometrics.mte.Spline;
import roy.econometrics.mte.SplineMte;
import roy.stages.estimates.Estimates;

/**
 * A polynomial or spline MTE: from the mean outcome given the propensity, or under the name {@link
 * #SEPARATE} from each arm apart.
 */
record SplineEstimator(String name, Link link, Spline spline) implements Estimator {
  static final String SEPARATE = "separate";

  /** The group with the curves y1 and y0 at mean X, which are not divided by years. */
  static final String OUTCOMES = SEPARATE + "_outcomes";

  @Override
  public Estimates fit(
      MteDesign design, Estimates firstStage, double years, Consumer<String> warnings) {
    return estimate(design.sample, design.propensity(link, firstStage), years);
  }

  @Override
  public Function<MteSample, Estimates> replicator(
      MteDesign design, Estimates parameters, double years) {
    return resample ->
        estimate(
            resample,
            resample.propensity(link, resample.choice(link, parameters.values(CHOICE))),
            years);
  }

  Estimates estimate(MteSample sample, Propensity propensity, double years) {
    if (!name.equals(SEPARATE)) {
      return results(
          SplineMte.pooled(sample, propensity.probabilities(), spline), sample, propensity, years);
    }
    SplineMte.Separate fit = SplineMte.separate(sample, propensity.probabilities(), spline);
    return results(fit.gain(), sample, propensity, years)
        .put(OUTCOMES, EffectRows.curveTerms("y1"), atMeanX(fit.treated(), sample))
        .put(OUTCOMES, EffectRows.curveTerms("y0"), atMeanX(fit.untreated(), sample));
  }

  private double[] atMeanX(SplineMte.Outcome outcome, MteSample sample) {
    double mean = Vectors.mean(sample.xTimes(outcome.coefficients()), sample.weights());
    Curve curve = spline.curve(outcome.curve());
    return Vectors.map(EffectRows.resistances(), u -> mean + curve.at(u));
  }

  private Estimates results(
      SplineMte.Outcome gain, MteSample sample, Propensity propensity, double years) {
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

  @Override
  public MteSample net(MteSample sample, Estimates parameters) {
    double[] p = sample.propensity(link, parameters.values(CHOICE)).probabilities();
    return name.equals(SEPARATE)
        ? SplineMte.netOfSeparate(sample, p, spline)
        : CommonTerms.netOfPooled(sample, p, spline);
  }
}
