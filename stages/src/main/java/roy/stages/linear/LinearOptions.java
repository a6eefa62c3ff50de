package roy.stages.linear;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import roy.econometrics.regression.Inference;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.options.Options;

/**
 * How an equation is estimated, beyond its formula and its sampling.
 *
 * @param fuller the constant of Fuller's change to LIML
 * @param tests whether the instruments are tested
 * @param effects whether the fixed effects are among the estimates
 * @param wildTerms those that get a wild cluster bootstrap of {@code wildDraws}
 */
public record LinearOptions(
    Vcov vcov,
    Inference.Correction correction,
    LinearRegression.Estimator estimator,
    double fuller,
    boolean tests,
    boolean effects,
    List<String> wildTerms,
    int wildDraws,
    Conventions conventions)
    implements Serializable {
  /**
   * Choices on which programs differ.
   *
   * @param clipEigenvalues whether a covariance with several clusterings loses its negative
   *     eigenvalues
   * @param sarganOnAllRows whether Sargan's n counts the rows that fixed effects use up
   */
  public record Conventions(boolean clipEigenvalues, boolean sarganOnAllRows)
      implements Serializable {}

  private enum SarganRows {
    NET,
    ALL
  }

  public static LinearOptions of(Vcov vcov) {
    return new LinearOptions(
        vcov,
        Inference.Correction.NESTED,
        LinearRegression.Estimator.TSLS,
        0,
        false,
        false,
        List.of(),
        0,
        new Conventions(false, false));
  }

  public static LinearOptions read(Options options, Formula formula, SurveyDesign survey) {
    boolean instrumented = !formula.endogenous().isEmpty();
    LinearRegression.Estimator estimator =
        options.is("estimator", "2sls")
            ? LinearRegression.Estimator.TSLS
            : options.choice("estimator", LinearRegression.Estimator.TSLS);
    Vcov vcov =
        options.choice(
            "vcov", estimator == LinearRegression.Estimator.GMM ? Vcov.HC0 : Vcov.CLASSICAL);
    if (vcov == Vcov.MOULTON && survey.cluster().size() != 1) {
      options.error("vcov", "\"moulton\" needs one cluster column.");
    } else if (vcov != Vcov.MOULTON && !survey.cluster().isEmpty()) {
      options.noEffect("vcov", "cluster is set");
      vcov = Vcov.CLASSICAL;
    }
    if (estimator == LinearRegression.Estimator.GMM
        && (vcov == Vcov.MOULTON || (vcov == Vcov.CLASSICAL && survey.cluster().isEmpty()))) {
      options.error("vcov", "must be robust for GMM. With homoskedastic errors, GMM is 2SLS.");
    }
    Map.of(
            "estimator",
            instrumented ? "" : "the formula has no instruments",
            "fuller",
            estimator == LinearRegression.Estimator.LIML ? "" : "the estimator is not LIML",
            "cluster_correction",
            survey.cluster().isEmpty() || vcov == Vcov.MOULTON
                ? "the errors are not clustered"
                : "",
            "effects",
            formula.fixedEffects().isEmpty() ? "the formula has no fixed effects" : "",
            "clip_eigenvalues",
            survey.cluster().size() > 1 ? "" : "the errors are not clustered in several ways",
            "sargan_rows",
            instrumented && !formula.fixedEffects().isEmpty()
                ? ""
                : "the formula lacks instruments or fixed effects",
            "wild_draws",
            options.has("wild_bootstrap") ? "" : "wild_bootstrap names no term")
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByKey())
        .filter(unused -> !unused.getValue().isEmpty())
        .forEach(unused -> options.noEffect(unused.getKey(), unused.getValue()));
    List<String> wild = options.texts("wild_bootstrap");
    if (!wild.isEmpty() && (instrumented || survey.cluster().size() != 1)) {
      options.error("wild_bootstrap", "needs least squares, and one cluster column.");
    }
    return new LinearOptions(
        vcov,
        options.choice("cluster_correction", Inference.Correction.NESTED),
        instrumented ? estimator : LinearRegression.Estimator.TSLS,
        options.number("fuller", 0, a -> a >= 0, "a number that is not negative"),
        true,
        options.flag("effects", false) && !formula.fixedEffects().isEmpty(),
        wild,
        (int) options.integer("wild_draws", 9999, 99, 1_000_000),
        new Conventions(
            options.flag("clip_eigenvalues", false) && survey.cluster().size() > 1,
            options.choice("sargan_rows", SarganRows.NET) == SarganRows.ALL));
  }

  public String errorsNote(SurveyDesign survey) {
    if (!survey.declared().isEmpty()) {
      return survey.declared();
    }
    if (survey.cluster().isEmpty()) {
      return vcov == Vcov.CLASSICAL
          ? "Classical standard errors are in parentheses."
          : "Heteroskedasticity-robust (" + vcov.name() + ") standard errors are in parentheses.";
    }
    return (vcov == Vcov.MOULTON
            ? "Moulton's standard errors, for groups by "
            : "Standard errors, clustered by ")
        + String.join(" and ", survey.cluster())
        + ", are in parentheses."
        + (correction == Inference.Correction.CR2
            ? " They are CR2, and intervals have Satterthwaite's degrees of freedom."
            : "");
  }
}
