package roy.stages.mte;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import roy.data.DataException;
import roy.data.Numbers;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.CommonTerms;
import roy.econometrics.mte.GridCurve;
import roy.econometrics.mte.IndexDensity;
import roy.econometrics.mte.LocalIv;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.OutcomeBounds;
import roy.econometrics.mte.Propensity;
import roy.econometrics.mte.Smoothing;
import roy.econometrics.mte.Support;
import roy.stages.estimates.Estimates;

/**
 * Local instrumental variables.
 *
 * @param smoothing with a bandwidth of NaN to choose it from the data; replicates keep the one
 *     chosen
 * @param outcomeLimits the least and the most that the outcome can be, or none for no bounds
 */
record LocalIvEstimator(
    Link link, Smoothing smoothing, Conditioning index, List<Double> outcomeLimits)
    implements Estimator {
  static final String NAME = "local_iv";
  static final String INDEX_GROUP = NAME + "_index";

  private static final String BANDWIDTH = ".bandwidth";
  private static final String RANGE = ".range";
  private static final int FEW_VALUES = 10;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Estimates fit(
      MteDesign design, Estimates firstStage, double years, Consumer<String> warnings) {
    Support range = Estimator.support(firstStage);
    MteSample sample = design.sample.within(range, link, firstStage.values(CHOICE));
    Propensity propensity = sample.propensity(link, firstStage.values(CHOICE));
    checkLimits(design.sample.outcome());
    double bandwidth =
        Double.isNaN(smoothing.bandwidth())
            ? LocalIv.chooseBandwidth(
                CommonTerms.netOfSmooth(sample, propensity.probabilities()),
                propensity.probabilities(),
                smoothing)
            : smoothing.bandwidth();
    Estimates results = estimate(sample, propensity, range, bandwidth, meanSlopes(design), years);
    double[] inside = propensity.probabilities();
    results
        .put(NAME, "bandwidth", bandwidth)
        .put(NAME, "n", inside.length)
        .put(BANDWIDTH, new double[] {bandwidth});

    long values =
        Arrays.stream(inside).map(p -> Math.rint(p * 1e9)).distinct().limit(FEW_VALUES).count();
    if (values < FEW_VALUES) {
      warnings.accept(
          "The propensity takes only "
              + values
              + " values within the support, so the curve between them is interpolation.");
    }
    if (!range.contains(0.01) || !range.contains(0.99)) {
      warnings.accept(
          "Local IV uses the "
              + Numbers.count(inside.length)
              + " of "
              + Numbers.count(design.sample.rows(), "row")
              + " with a propensity from "
              + FitPropensity.range(range)
              + ". Its ATE, TT and TUT are rescaled to that support, and its MTE outside it is extrapolation.");
    }
    return results;
  }

  /**
   * Replicates keep the whole sample's support, over which the effects are defined, and its choice
   * of who is within it. A resample's own support is nearly always narrower, which makes standard
   * errors about a tenth too large; and trimming by its own propensities would drop whole cells of
   * a discrete instrument.
   */
  @Override
  public Function<MteSample, Estimates> replicator(
      MteDesign design, Estimates parameters, double years) {
    Map<String, double[]> slopes = meanSlopes(design);
    Support range = Estimator.support(parameters);
    double[] choice = parameters.values(CHOICE);
    return resample -> {
      MteSample kept = resample.within(range, link, choice);
      Propensity refitted = kept.propensity(link, resample.choice(link, choice));
      return estimate(kept, refitted, range, parameters.values(BANDWIDTH)[0], slopes, years);
    };
  }

  private Estimates estimate(
      MteSample given,
      Propensity propensity,
      Support range,
      double bandwidth,
      Map<String, double[]> slopes,
      double years) {
    MteSample sample = CommonTerms.netOfSmooth(given, propensity.probabilities());
    Smoothing chosen = new Smoothing(smoothing.kernel(), bandwidth, smoothing.residualBandwidth());
    LocalIv fit = LocalIv.fit(sample, propensity, range, chosen);
    double[] gain = fit.model().gain();
    Estimates results =
        EffectRows.of(
            NAME, fit.effects(), Arrays.copyOfRange(fit.curveAtPercents(), 1, 100), years);
    if (!outcomeLimits.isEmpty()) {
      OutcomeBounds bounds =
          OutcomeBounds.fit(
              sample,
              propensity.probabilities(),
              range,
              chosen,
              outcomeLimits.get(0),
              outcomeLimits.get(1));
      results
          .put(NAME, "ate_lower_bound", bounds.lower() / years)
          .put(NAME, "ate_upper_bound", bounds.upper() / years);
    }
    List<String> terms = sample.xNames().subList(1, gain.length);
    results
        .put("local_iv_untreated", terms, Arrays.copyOfRange(fit.untreated(), 1, gain.length))
        .put("local_iv_gain", terms, Arrays.copyOfRange(gain, 1, gain.length));
    slopes.forEach(
        (column, slope) ->
            results
                .put("local_iv_untreated_derivative", column, Vectors.dot(slope, fit.untreated()))
                .put("local_iv_gain_derivative", column, Vectors.dot(slope, gain)));
    AdjacentLates.put(results, NAME, Vectors.scaled(fit.curveAtPercents(), 1 / years));
    if (index != Conditioning.NONE) {
      putIndexEffects(results, fit, sample, propensity.probabilities(), years);
    }
    return results
        .put(CHOICE, propensity.coefficients())
        .put(GAIN, gain)
        .put(RANGE, new double[] {range.low(), range.high()})
        .put(CURVE, ((GridCurve) fit.model().curve()).values());
  }

  private void putIndexEffects(
      Estimates results, LocalIv fit, MteSample sample, double[] p, double years) {
    MteModel model = fit.model();
    Support range = model.curve().range();
    IndexDensity.IndexEffects effects =
        new IndexDensity(index.of(sample, p, model.gain()), p, sample.weights(), range)
            .effects(model.curve(), link, sample.xTimes(model.gain()));
    results.put(INDEX_GROUP, "ate", fit.effects().ate() / years);
    for (String suffix : List.of("", "_per_x")) {
      IndexDensity.Averages averages = suffix.isEmpty() ? effects.joint() : effects.perX();
      results
          .put(INDEX_GROUP, "tt" + suffix, averages.tt() / years)
          .put(INDEX_GROUP, "tut" + suffix, averages.tut() / years);
      EffectRows.put(results, INDEX_GROUP, averages.mprte(), suffix, years);
    }
  }

  private void checkLimits(double[] outcome) {
    if (!outcomeLimits.isEmpty()
        && (Vectors.min(outcome) < outcomeLimits.get(0)
            || Vectors.max(outcome) > outcomeLimits.get(1))) {
      throw new DataException(
          "The outcome runs from %s to %s, which is beyond outcome_limits.",
          Numbers.significant(Vectors.min(outcome), 6),
          Numbers.significant(Vectors.max(outcome), 6));
    }
  }

  /** For each column of the outcome equation, the mean derivative of each regressor: Table A-7. */
  private static Map<String, double[]> meanSlopes(MteDesign design) {
    Map<String, double[]> slopes = new LinkedHashMap<>();
    for (String column : design.equations.outcome().regressorColumns()) {
      if (design.x.using(List.of(column)).length > 0) {
        design
            .x
            .slopes(design.rows.table(), column)
            .ifPresent(found -> slopes.put(column, found.means(design.sample.weights())));
      }
    }
    return slopes;
  }

  @Override
  public MteModel model(Estimates parameters) {
    double[] ends = parameters.values(RANGE);
    return new MteModel(
        link,
        parameters.values(CHOICE),
        parameters.values(GAIN),
        new GridCurve(new Support(ends[0], ends[1]), parameters.values(CURVE)));
  }
}
