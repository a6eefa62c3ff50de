package roy.stages.mte;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Curve;
import roy.econometrics.mte.MeanOutcomes;
import roy.econometrics.mte.MteModel;
import roy.econometrics.mte.MteSample;
import roy.econometrics.mte.Support;
import roy.econometrics.optimize.Search;
import roy.stages.checks.Check;
import roy.stages.checks.CheckStage;
import roy.stages.checks.Checks;
import roy.stages.checks.Gap;
import roy.stages.checks.Searches;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;

/**
 * Sets one estimator's fit beside the data, in fifths of the propensity. Its placebo is the policy
 * that the input {@code changed.1} holds, which sets every instrument to its own value.
 */
record CheckCurve(Equations equations, Estimator estimator, double years) implements CheckStage {
  private static final int GROUPS = 5;

  /** With a fifth, the effect on the treated was off by several standard errors. */
  private static final double MOST_NOISE = 0.1;

  @Override
  public void check(StageContext context, Checks all) {
    MteDesign design = new MteDesign(equations, context);
    Estimates parameters = Estimates.from(context.input(Estimator.PARAMETERS));
    Checks checks = new Checks();
    fit(design, parameters, checks);
    Estimates nothing =
        Estimates.from(
            Objects.requireNonNull(
                new EvaluatePolicy(equations, estimator, years, List.of(Double.NaN))
                    .run(context.silent())
                    .get(Estimates.TABLE)));
    checks.placeboOfShare(
        "enrolment_change",
        "the effect on the share treated of leaving the instruments as they are",
        nothing.value(estimator.name(), "enrolment_change"));
    Estimates search = Estimates.from(context.input(Searches.TABLE));
    if (search.has(Searches.TABLE)) {
      checks.add(Check.starts("starts", "", Searches.read(search, Searches.TABLE), 2));
      rival(
          design,
          parameters,
          Estimates.from(context.input(Estimates.TABLE)).get(estimator.name(), "ate"),
          search,
          checks);
    }
    checks
        .list()
        .forEach(
            check -> all.add(check.of(estimator.name(), MteView.midSentence(estimator.name()))));
  }

  private void fit(MteDesign design, Estimates parameters, Checks checks) {
    MteSample sample = design.sample;
    MeanOutcomes means = FittedOutcomes.of(estimator, design, parameters);
    double[] p = means.propensity();
    double[] weights = sample.weights();
    List<Groups> clusters = design.sampling.clusters();
    noise(design, p, checks);
    List<double[]> groups = groups(p, Support.FULL);
    for (int g = 0; g < groups.size(); g++) {
      checks.fitOfShare(
          "share_treated_" + (g + 1),
          "the share treated at propensities " + span(p, groups.get(g)),
          Gap.ofShare(groups.get(g), sample.treated(), p, weights, clusters));
    }
    double matters = Check.SPREAD_MATTERS * Vectors.deviation(sample.outcome(), weights);
    for (int arm = 0; arm < 2 && FittedOutcomes.hasArms(estimator); arm++) {
      int own = arm;
      double[] chose = Vectors.map(sample.treated(), s -> s == own ? 1 : 0);
      double[] chance = Vectors.map(p, value -> own == 1 ? value : 1 - value);
      String name = arm == 1 ? "treated" : "untreated";
      checks.fit(
          "mean_outcome_" + name,
          "the mean outcome of the " + name,
          Check.Unit.NUMBER,
          Gap.of(
              Gap.Ratio.among(chose, sample.outcome()),
              new Gap.Ratio(
                  Vectors.product(chance, arm == 1 ? means.treated() : means.untreated()), chance),
              weights,
              clusters),
          matters);
    }
    returns(design, estimator.model(parameters), means, matters / years, checks);
  }

  /**
   * The curve is traced by differences in the propensity, so errors in that flatten it. A fit of k
   * coefficients to n choices errs by about p(1 − p)k/n in variance.
   */
  private static void noise(MteDesign design, double[] p, Checks checks) {
    int[] free = Vectors.where(p, own -> own * (1 - own) > 1e-12);
    double[] own = Vectors.take(p, free);
    double[] weights = Vectors.take(design.sample.weights(), free);
    List<Groups> effects = design.sample.choiceTerms().effects();
    double coefficients = design.z.size() - 1.0 + effects.stream().mapToInt(Groups::count).sum();
    double deviation = Vectors.deviation(own, weights);
    double share =
        Math.min(
            1,
            Vectors.mean(Vectors.map(own, value -> value * (1 - value)), weights)
                * coefficients
                / free.length
                / (deviation * deviation));
    if (!effects.isEmpty() || share > MOST_NOISE) {
      checks.add(
          Check.atMost(
              "propensity_noise",
              "the part of the propensity's variance that is sampling noise, and flattens the curve,",
              share,
              MOST_NOISE));
    }
  }

  /**
   * Wald's ratio between neighbouring groups, with the covariates held fixed. The model's is its
   * mean MTE between them, and the data's adds what the model's errors rise by.
   */
  private void returns(
      MteDesign design, MteModel model, MeanOutcomes means, double matters, Checks checks) {
    MteSample sample = design.sample;
    double[] weights = sample.weights();
    double[] p = means.propensity();
    Curve curve = model.curve();
    double[] errors = Vectors.plus(sample.outcome(), -1, means.overall());
    double[] integrals = Vectors.map(p, own -> curve.integral(curve.range().clamp(own)));
    double meanGain = model.effects(sample).meanGain();
    List<double[]> groups = groups(p, curve.range());
    for (int g = 1; g < groups.size(); g++) {
      double[] low = groups.get(g - 1);
      double[] high = groups.get(g);
      ToDoubleFunction<double[]> rise =
          values ->
              Gap.Ratio.among(high, values).value(weights)
                  - Gap.Ratio.among(low, values).value(weights);
      double scale = 1 / (rise.applyAsDouble(p) * years);
      double ofModel = meanGain / years + scale * rise.applyAsDouble(integrals);
      double[] influence =
          Vectors.plus(
              Gap.Ratio.among(high, errors).influence(weights),
              -1,
              Gap.Ratio.among(low, errors).influence(weights));
      checks.fit(
          "return_" + g,
          "the return at resistances from "
              + Numbers.fixed(Gap.Ratio.among(low, p).value(weights), 2)
              + " to "
              + Numbers.fixed(Gap.Ratio.among(high, p).value(weights), 2),
          Check.Unit.NUMBER,
          new Gap(
              ofModel + scale * rise.applyAsDouble(errors),
              ofModel,
              scale * Gap.errorOf(influence, design.sampling.clusters()),
              (int) Math.min(Vectors.sum(low), Vectors.sum(high))),
          matters);
    }
  }

  /** Dummies for about equal groups of those within a range. Equal propensities stay together. */
  private static List<double[]> groups(double[] exact, Support range) {
    double[] p = Vectors.map(exact, own -> range.contains(own) ? Math.rint(own * 1e9) : Double.NaN);
    double[] inside = Vectors.take(p, Vectors.where(p, own -> !Double.isNaN(own)));
    double[] cuts =
        Vectors.generate(GROUPS + 1, g -> g == 0 ? -1 : Quantiles.of(inside, (double) g / GROUPS));
    return IntStream.range(0, GROUPS)
        .mapToObj(g -> Vectors.map(p, own -> own > cuts[g] && own <= cuts[g + 1] ? 1 : 0))
        .filter(dummy -> Vectors.sum(dummy) > 0)
        .toList();
  }

  private static String span(double[] p, double[] dummy) {
    double[] own = Vectors.take(p, Vectors.where(dummy, d -> d == 1));
    return "from "
        + Numbers.fixed(Vectors.min(own), 2)
        + " to "
        + Numbers.fixed(Vectors.max(own), 2);
  }

  private void rival(
      MteDesign design, Estimates parameters, Estimate ate, Estimates search, Checks checks) {
    double[] heights = search.values(NormalEstimator.HEIGHTS);
    IntStream.range(1, heights.length)
        .filter(k -> heights[0] - heights[k] < Search.NEARLY_AS_HIGH)
        .mapToObj(
            k ->
                Check.rival(
                    "the ATE",
                    ate,
                    NormalEstimator.maximum(parameters, k).model().effects(design.sample).ate()
                        / years))
        .max(Comparator.comparingDouble(Check::severity))
        .ifPresent(checks::add);
  }
}
