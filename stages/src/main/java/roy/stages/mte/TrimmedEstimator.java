package roy.stages.mte;

import java.util.function.Consumer;
import java.util.function.Function;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Effects;
import roy.econometrics.mte.ExtendedCurve;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Support;
import roy.stages.estimates.Estimates;

/**
 * A parametric estimator on the people within the support, whose averages are over the support
 * alone. As in local IV, replicates keep the whole sample's choice of who is within it.
 */
record TrimmedEstimator(Estimator whole, Link link) implements Estimator {
  private static final String RANGE = ".range";
  private static final String FIRST_STAGE = ".first_stage";

  @Override
  public String name() {
    return whole.name();
  }

  private MteDesign within(MteDesign design, Support range, double[] choice) {
    return design.take(
        Vectors.where(design.sample.propensity(link, choice).probabilities(), range::contains));
  }

  @Override
  public Estimates fit(
      MteDesign design, Estimates firstStage, double years, Consumer<String> warnings) {
    Support range = Estimator.support(firstStage);
    MteDesign kept = within(design, range, firstStage.values(CHOICE));
    return rescaled(whole.fit(kept, firstStage, years, warnings), kept.sample, range, years)
        .put(name(), "n", kept.sample.rows())
        .put(FIRST_STAGE, firstStage.values(CHOICE));
  }

  @Override
  public Function<MteSample, Estimates> replicator(
      MteDesign design, Estimates parameters, double years) {
    Support range = Estimator.support(parameters);
    double[] choice = parameters.values(FIRST_STAGE);
    Function<MteSample, Estimates> estimate = whole.replicator(design, parameters, years);
    return resample -> {
      MteSample kept = resample.within(range, link, choice);
      return rescaled(
          whole instanceof SplineEstimator spline
              ? spline.estimate(kept, kept.propensity(link, resample.choice(link, choice)), years)
              : estimate.apply(kept),
          kept,
          range,
          years);
    };
  }

  private Estimates rescaled(Estimates results, MteSample kept, Support range, double years) {
    MteModel model = model(results.put(RANGE, new double[] {range.low(), range.high()}));
    return results.putAll(
        EffectRows.of(
            name(),
            Effects.ofAll(
                model.curve(),
                model.link(),
                kept.zTimes(model.choice()),
                kept.xTimes(model.gain()),
                kept.weights()),
            Vectors.map(EffectRows.resistances(), model.curve()::at),
            years));
  }

  @Override
  public MteModel model(Estimates parameters) {
    MteModel model = whole.model(parameters);
    double[] ends = parameters.values(RANGE);
    return new MteModel(
        model.link(),
        model.choice(),
        model.gain(),
        new ExtendedCurve(model.curve(), new Support(ends[0], ends[1])));
  }
}
