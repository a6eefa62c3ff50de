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
import roy.econometrics.mte.NormalTwoStep;
import roy.econometrics.mte.SwitchingParameters;
import roy.stages.checks.Searches;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * The normal switching model, by maximum likelihood or in two steps. Its choice equation is always
 * a probit.
 */
record NormalEstimator(String name) implements Estimator {
  static final String SLOPE = "selection_slope";

  /** Cov(U0, V) and Cov(U1, V). */
  static final String COVARIANCES = ".covariances";

  /** The number of local maxima found. */
  static final String MAXIMA = "local_maxima";

  /** In the table of the search, the log-likelihood at each of them. */
  static final String HEIGHTS = Searches.TABLE + ".heights";

  static final String LIKELIHOOD = "normal";
  static final String TWO_STEP = "two_step";
  private static final String MAXIMUM = ".maximum";

  private boolean takesTwoSteps(MteSample sample) {
    return name.equals(TWO_STEP) || !sample.common().isEmpty() || !sample.choiceTerms().isEmpty();
  }

  private Estimates inTwoSteps(MteSample sample, double[] start, double years) {
    SwitchingParameters fit = NormalTwoStep.fit(sample, sample.choice(Link.PROBIT, start));
    return EffectRows.of(name, fit.model(), sample, years)
        .putAll(coefficients(fit, sample))
        .putAll(parameters(fit))
        .putAll(stored(fit, 0));
  }

  @Override
  public MteSample net(MteSample sample, Estimates parameters) {
    return NormalTwoStep.net(sample, parameters.values(CHOICE));
  }

  private static Estimates stored(SwitchingParameters maximum, int k) {
    return new Estimates()
        .put(MAXIMUM + k + ".choice", maximum.choice())
        .put(MAXIMUM + k + ".0", flat(maximum.untreated()))
        .put(MAXIMUM + k + ".1", flat(maximum.treated()));
  }

  @Override
  public Estimates fit(
      MteDesign design, Estimates firstStage, double years, Consumer<String> warnings) {
    MteSample sample = design.sample;
    if (Arrays.stream(sample.outcome()).distinct().limit(3).count() < 3) {
      warnings.accept(
          "The outcome takes two values, so it cannot be normal, and this model's estimates mean little.");
    }
    if (takesTwoSteps(sample)) {
      if (name.equals(LIKELIHOOD)) {
        warnings.accept(
            "The normal model is estimated in two steps: its likelihood takes no common controls, fixed effects or people without a choice.");
      }
      return inTwoSteps(sample, new double[0], years);
    }
    NormalSwitching fit = NormalSwitching.fit(sample);
    warnOfSearch(fit, sample, years, warnings);
    Function<SwitchingParameters, Estimates> reported =
        at -> EffectRows.of(name, at.model(), sample, years).putAll(coefficients(at, sample));
    SwitchingParameters best = fit.best().parameters();
    Estimates results =
        reported
            .apply(best)
            .withCovariance(fit.covariance(at -> reported.apply(at).values(), design.sampling));
    Estimate slope = results.get(name, SLOPE);
    results
        .put(name, "loglik", fit.best().logLikelihood())
        .put("fit", "loglik", fit.best().logLikelihood());
    results.put(name, MAXIMA, fit.maxima().size());
    results.put(
        name + "_tests",
        "slope_p",
        Tails.twoSided(slope.value() / slope.error(), Double.POSITIVE_INFINITY));
    for (int k = 0; k < fit.maxima().size(); k++) {
      results.putAll(stored(fit.maxima().get(k).parameters(), k));
    }
    return results
        .putAll(parameters(best))
        .putAll(Searches.rows(Searches.TABLE, fit.starts()))
        .put(
            HEIGHTS,
            fit.maxima().stream().mapToDouble(NormalSwitching.Maximum::logLikelihood).toArray());
  }

  private Estimates coefficients(SwitchingParameters at, MteSample sample) {
    return new Estimates()
        .put(name, SLOPE, at.selectionSlope())
        .put(name + "_treated", sample.xNames(), at.treated().coefficients())
        .put(name + "_untreated", sample.xNames(), at.untreated().coefficients())
        .put(
            name + "_choice",
            sample.choiceTerms().isEmpty() ? sample.zNames() : List.of(),
            at.choice())
        .put(name + "_errors", "sigma1", at.treated().sigma())
        .put(name + "_errors", "sigma0", at.untreated().sigma())
        .put(name + "_errors", "sigma1v", at.treated().covariance())
        .put(name + "_errors", "sigma0v", at.untreated().covariance());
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
    if (takesTwoSteps(design.sample)) {
      return resample -> inTwoSteps(resample, parameters.values(CHOICE), years);
    }
    List<SwitchingParameters> starts =
        IntStream.range(0, maxima(parameters)).mapToObj(k -> maximum(parameters, k)).toList();
    return resample -> {
      SwitchingParameters best = NormalSwitching.fit(resample, starts).best().parameters();
      return EffectRows.of(name, best.model(), resample, years).putAll(parameters(best));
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
