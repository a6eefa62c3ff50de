package roy.stages.mte;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.Tails;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.NormalCurve;
import roy.econometrics.mte.NormalSwitching;
import roy.econometrics.mte.SwitchingParameters;
import roy.stages.checks.Searches;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/** The normal switching model by maximum likelihood. Its choice equation is always a probit. */
record NormalEstimator() implements Estimator {
  static final String SLOPE = "selection_slope";

  /** Cov(U0, V) and Cov(U1, V). */
  static final String COVARIANCES = ".covariances";

  /** The number of local maxima found. */
  static final String MAXIMA = "local_maxima";

  /** In the table of the search, the log-likelihood at each of them. */
  static final String HEIGHTS = Searches.TABLE + ".heights";

  private static final String NAME = "normal";
  private static final String MAXIMUM = ".maximum";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Estimates fit(
      MteDesign design, Estimates firstStage, double years, Consumer<String> warnings) {
    MteSample sample = design.sample;
    if (Arrays.stream(sample.outcome()).distinct().limit(3).count() < 3) {
      warnings.accept(
          "The outcome takes two values, so it cannot be normal, and this model's estimates mean little.");
    }
    NormalSwitching fit = NormalSwitching.fit(sample);
    warnOfSearch(fit, sample, years, warnings);
    Function<SwitchingParameters, Estimates> reported =
        at -> EffectRows.of(NAME, at.model(), sample, years).putAll(coefficients(at, sample));
    SwitchingParameters best = fit.best().parameters();
    Estimates results =
        reported
            .apply(best)
            .withErrors(fit.standardErrors(at -> reported.apply(at).values(), design.sampling));
    Estimate slope = results.get(NAME, SLOPE);
    results
        .put(NAME, "loglik", fit.best().logLikelihood())
        .put("fit", "loglik", fit.best().logLikelihood());
    results.put(NAME, MAXIMA, fit.maxima().size());
    results.put(
        NAME + "_tests",
        "slope_p",
        Tails.twoSided(slope.value() / slope.error(), Double.POSITIVE_INFINITY));
    for (int k = 0; k < fit.maxima().size(); k++) {
      SwitchingParameters maximum = fit.maxima().get(k).parameters();
      results
          .put(MAXIMUM + k + ".choice", maximum.choice())
          .put(MAXIMUM + k + ".0", flat(maximum.untreated()))
          .put(MAXIMUM + k + ".1", flat(maximum.treated()));
    }
    return results
        .putAll(parameters(best))
        .putAll(Searches.rows(Searches.TABLE, fit.starts()))
        .put(
            HEIGHTS,
            fit.maxima().stream().mapToDouble(NormalSwitching.Maximum::logLikelihood).toArray());
  }

  private static Estimates coefficients(SwitchingParameters at, MteSample sample) {
    return new Estimates()
        .put(NAME, SLOPE, at.selectionSlope())
        .put("normal_treated", sample.xNames(), at.treated().coefficients())
        .put("normal_untreated", sample.xNames(), at.untreated().coefficients())
        .put("normal_choice", sample.zNames(), at.choice())
        .put("normal_errors", "sigma1", at.treated().sigma())
        .put("normal_errors", "sigma0", at.untreated().sigma())
        .put("normal_errors", "sigma1v", at.treated().covariance())
        .put("normal_errors", "sigma0v", at.untreated().covariance());
  }

  private static Estimates parameters(SwitchingParameters at) {
    return new Estimates()
        .put(CHOICE, at.choice())
        .put(GAIN, at.model().gain())
        .put(COVARIANCES, new double[] {at.untreated().covariance(), at.treated().covariance()});
  }

  private static void warnOfSearch(
      NormalSwitching fit, MteSample sample, double years, Consumer<String> warnings) {
    if (fit.maxima().size() > 1) {
      String list =
          fit.maxima().stream()
              .map(
                  m ->
                      Numbers.fixed(m.logLikelihood(), 4)
                          + " with an ATE of "
                          + Numbers.fixed(m.parameters().model().effects(sample).ate() / years, 4))
              .collect(Collectors.joining("; "));
      warnings.accept(
          "The likelihood has several local maxima: " + list + ". The first is reported.");
    }
    if (!fit.failures().isEmpty()) {
      warnings.accept(
          "From "
              + Numbers.count(fit.failures().size(), "start")
              + " the likelihood "
              + fit.failures().get(0)
              + (fit.isBeatenByFailure()
                  ? ", and was higher there than at the maximum reported."
                  : ", but stayed below the maximum reported."));
    }
  }

  /** A replicate searches from each of the whole sample's maxima, as any may be its highest. */
  @Override
  public Function<MteSample, Estimates> replicator(
      MteDesign design, Estimates parameters, double years) {
    List<SwitchingParameters> starts =
        IntStream.range(0, maxima(parameters)).mapToObj(k -> maximum(parameters, k)).toList();
    return resample -> {
      SwitchingParameters best = NormalSwitching.fit(resample, starts).best().parameters();
      return EffectRows.of(NAME, best.model(), resample, years).putAll(parameters(best));
    };
  }

  @Override
  public MteModel model(Estimates parameters) {
    double[] covariances = parameters.values(COVARIANCES);
    return new MteModel(
        Link.PROBIT,
        parameters.values(CHOICE),
        parameters.values(GAIN),
        new NormalCurve(covariances[1] - covariances[0]));
  }

  /** One of the maxima that a fit stored, with the highest at 0. */
  static SwitchingParameters maximum(Estimates parameters, int k) {
    return new SwitchingParameters(
        parameters.values(MAXIMUM + k + ".choice"),
        arm(parameters.values(MAXIMUM + k + ".0")),
        arm(parameters.values(MAXIMUM + k + ".1")));
  }

  /** How many it stored. */
  static int maxima(Estimates parameters) {
    return (int)
        IntStream.iterate(0, k -> parameters.has(MAXIMUM + k + ".choice"), k -> k + 1).count();
  }

  private static double[] flat(SwitchingParameters.Arm arm) {
    return Vectors.concat(new double[] {arm.sigma(), arm.rho()}, arm.coefficients());
  }

  private static SwitchingParameters.Arm arm(double[] flat) {
    return new SwitchingParameters.Arm(Arrays.copyOfRange(flat, 2, flat.length), flat[0], flat[1]);
  }
}
