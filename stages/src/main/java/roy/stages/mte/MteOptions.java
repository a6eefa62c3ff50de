package roy.stages.mte;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import roy.data.Spelling;
import roy.econometrics.choice.Link;
import roy.econometrics.mte.Smoothing;
import roy.econometrics.mte.Spline;
import roy.stages.options.Options;

/**
 * The options of a model that say how it is estimated.
 *
 * @param support the limits given for the propensity, or none for the common support
 */
record MteOptions(
    double years,
    int bootstrap,
    Link link,
    List<Double> support,
    Conditioning index,
    List<Estimator> estimators,
    boolean linearityTest,
    boolean trim,
    boolean bounds) {

  private static final List<String> ESTIMATORS =
      List.of("normal", "local_iv", "polynomial", "spline", "separate", "two_step", "bounds");

  static MteOptions read(Options options) {
    List<String> names =
        options.has("estimators") ? options.texts("estimators") : ESTIMATORS.subList(0, 2);
    if (options.has("estimators") && options.items("estimators").isEmpty()) {
      options.error("estimators", "is empty." + Spelling.hint("", ESTIMATORS));
    }
    List<String> chosen =
        names.stream()
            .filter(name -> options.isOneOf("estimators", name, ESTIMATORS))
            .distinct()
            .toList();
    Link link = options.choice("link", Link.LOGIT);
    Conditioning index = options.choice("index", Conditioning.NONE);
    List<Double> support = interval(options, "support");
    if (!support.isEmpty() && (support.get(0) < 0 || support.get(1) > 1)) {
      options.error("support", "must lie between 0 and 1.");
    }
    int bootstrap = (int) options.integer("bootstrap", 250, 0, 100_000);
    if (bootstrap == 1) {
      options.error("bootstrap", "must be 0, or at least 2.");
    }
    Estimator localIv = localIv(options, link, index);
    int degree = (int) options.integer("degree", 2, 1, 6);
    Spline polynomial = new Spline(degree, List.of());
    Spline spline = new Spline(degree, knots(options));
    boolean trim = options.flag("trim", false);
    warnOfUnused(options, chosen, trim);
    List<Estimator> estimators =
        Stream.of(
                new NormalEstimator(NormalEstimator.LIKELIHOOD),
                new NormalEstimator(NormalEstimator.TWO_STEP),
                localIv,
                new SplineEstimator("polynomial", link, polynomial),
                new SplineEstimator("spline", link, spline),
                new SplineEstimator(SplineEstimator.SEPARATE, link, polynomial))
            .filter(estimator -> chosen.contains(estimator.name()))
            .map(
                estimator ->
                    trim && !estimator.equals(localIv)
                        ? new TrimmedEstimator(estimator, link)
                        : estimator)
            .toList();
    return new MteOptions(
        options.positive("years", 1),
        bootstrap,
        link,
        support,
        index,
        estimators,
        options.flag("linearity_test", false),
        trim,
        chosen.contains("bounds"));
  }

  private static Estimator localIv(Options options, Link link, Conditioning index) {
    boolean auto = options.is("bandwidth", "auto");
    Smoothing smoothing =
        new Smoothing(
            options.choice("kernel", Smoothing.PAPER.kernel()),
            auto
                ? Double.NaN
                : options.number(
                    "bandwidth",
                    Smoothing.PAPER.bandwidth(),
                    h -> h >= 1e-3,
                    "\"auto\" or a number from 0.001 up"),
            options.number(
                "residual_bandwidth",
                Smoothing.PAPER.residualBandwidth(),
                h -> h >= 1e-3,
                "a number from 0.001 up"));
    return new LocalIvEstimator(link, smoothing, index, interval(options, "outcome_limits"));
  }

  private static List<Double> knots(Options options) {
    List<Double> knots =
        options.has("knots")
            ? options.numbers("knots").stream().sorted().distinct().toList()
            : List.of(0.5);
    if (knots.isEmpty() || knots.get(0) <= 0 || knots.get(knots.size() - 1) >= 1) {
      options.error("knots", "must list resistances strictly between 0 and 1.");
    }
    return knots;
  }

  static List<Double> interval(Options options, String key) {
    List<Double> ends = options.numbers(key);
    if (options.has(key) && !(ends.size() == 2 && ends.get(0) < ends.get(1))) {
      options.error(key, "must be [low, high], with low below high.");
      return List.of();
    }
    return ends;
  }

  private static void warnOfUnused(Options options, List<String> estimators, boolean trim) {
    if (!estimators.contains("local_iv")) {
      Stream.of(
              "kernel",
              "bandwidth",
              "residual_bandwidth",
              "index",
              trim ? "" : "support",
              estimators.contains("bounds") ? "" : "outcome_limits")
          .filter(key -> !key.isEmpty())
          .forEach(key -> options.noEffect(key, "local_iv is not among the estimators"));
    }
    if (List.of("local_iv", "bounds").containsAll(estimators)) {
      options.noEffect("trim", "no estimator is parametric");
    }
    if (!estimators.contains("bounds")) {
      options.noEffect("bounds", "bounds is not among the estimators");
    } else if (estimators.size() == 1) {
      options.noEffect("at", "the bounds take their own targets");
    }
    if (!estimators.contains("spline")) {
      options.noEffect("knots", "spline is not among the estimators");
    }
    if (Collections.disjoint(estimators, ESTIMATORS.subList(2, 5))) {
      options.noEffect("degree", "none of polynomial, spline and separate is among the estimators");
    }
  }
}
