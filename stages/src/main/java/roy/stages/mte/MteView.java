package roy.stages.mte;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.choice.Link;
import roy.econometrics.mte.Support;
import roy.stages.estimates.Estimates;
import roy.stages.formula.SurveyDesign;
import roy.stages.report.Presentation;

/**
 * What the exhibits of a model and of its policies need to know about it, and their shared wording.
 */
record MteView(
    Equations equations,
    List<String> estimators,
    Link link,
    double years,
    int bootstrap,
    boolean trim)
    implements Serializable {
  static final String RESISTANCE = "Resistance to treatment, u";

  /** Names an exhibit's counterpart. */
  static String paper(String exhibit) {
    return exhibit + " of Carneiro, Heckman and Vytlacil (2011)";
  }

  static String title(String estimator) {
    return switch (estimator) {
      case "normal" -> "Normal model";
      case "two_step" -> "Normal model in two steps";
      case "local_iv" -> "Local IV";
      case "polynomial" -> "Polynomial";
      case "spline" -> "Spline";
      default -> "Separate outcomes";
    };
  }

  static String target(String term) {
    return switch (term) {
      case "ate" -> "Everyone (ATE)";
      case "tt" -> "The treated (TT)";
      case "tut" -> "The untreated (TUT)";
      case "prte" -> "Those whom the policy moves (PRTE)";
      default ->
          term.matches("late_[\\d.]+_[\\d.]+")
              ? term.replaceFirst("late_(.+)_(.+)", "Resistances from $1 to $2 (LATE)")
              : Presentation.capitalised(Presentation.words(term));
    };
  }

  static String midSentence(String estimator) {
    return Character.toLowerCase(title(estimator).charAt(0)) + title(estimator).substring(1);
  }

  static Support support(Estimates estimates) {
    return new Support(
        estimates.value("first_stage", "support_low"),
        estimates.value("first_stage", "support_high"));
  }

  /** Whether an estimator's averages are over the support alone. */
  boolean isRescaled(String estimator) {
    return trim || estimator.equals(LocalIvEstimator.NAME);
  }

  List<String> titles() {
    return estimators.stream().map(MteView::title).toList();
  }

  /** The colour of an estimator's series. */
  int colour(String estimator) {
    return estimators.indexOf(estimator);
  }

  String perYear() {
    return years == 1 ? "" : " per year";
  }

  String effectTitle(Presentation page) {
    return "Effect" + perYear() + " on " + page.phrase(equations.outcome().outcome().name());
  }

  String yearsNote() {
    return years == 1 ? "" : "Effects are divided by " + Numbers.exact(years) + " years.";
  }

  String bootstrapNote() {
    if (bootstrap == 0) {
      return "There is no bootstrap, so only likelihood and linear estimates have standard errors.";
    }
    String units =
        equations.survey().cluster().isEmpty()
            ? ""
            : " of whole clusters of " + equations.survey().cluster().get(0);
    return "Standard errors, in parentheses, are from "
        + Numbers.count(bootstrap)
        + " bootstrap replicates"
        + units
        + ", each of which re-estimates the propensity.";
  }

  /** A note on standard errors that come from a likelihood. */
  String likelihoodNote() {
    SurveyDesign survey = equations.survey();
    if (!survey.cluster().isEmpty()) {
      return "Standard errors, in parentheses, are clustered by "
          + String.join(" and ", survey.cluster())
          + ".";
    }
    return "Standard errors, in parentheses, are from "
        + (survey.weights().isEmpty() ? "the observed information." : "the sandwich formula.");
  }

  /** The stages behind these estimators' results. */
  static List<String> stages(Presentation page, List<String> estimators, String... others) {
    return page.stages(
        Stream.concat(
                estimators.stream().flatMap(e -> Stream.of(e, e + ".bootstrap")), Stream.of(others))
            .toArray(String[]::new));
  }
}
