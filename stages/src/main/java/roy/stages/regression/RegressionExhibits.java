package roy.stages.regression;
import roy.stages.linear.FitRegression;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.distribution.Tails;
import roy.econometrics.regression.Vcov;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The table and the findings of a linear equation. */
record RegressionExhibits(Subject subject, Formula formula, SurveyDesign survey, Vcov vcov)
    implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    Estimates estimates = page.estimates();
    String outcome = page.phrase(formula.outcome().name());
    List<String> instrumented = estimates.terms(FitRegression.FIRST_STAGE_F);
    List<String> terms = estimates.terms(FitRegression.COEFFICIENTS);
    List<String> headline =
        instrumented.isEmpty()
            ? terms.stream()
                .skip(formula.hasIntercept() && terms.size() > 1 ? 1 : 0)
                .limit(1)
                .toList()
            : instrumented;
    for (String term : headline) {
      Estimate estimate = estimates.get(FitRegression.COEFFICIENTS, term);
      double f = estimates.value(FitRegression.FIRST_STAGE_F, term);
      page.finding(
          "The coefficient of "
              + page.phrase(term)
              + " on "
              + outcome
              + " is "
              + Presentation.inWords(estimate)
              + ", from "
              + Numbers.count(estimates.value(FitRegression.FIT, "n"), "row")
              + "."
              + (Double.isNaN(f) ? "" : " The first-stage F is " + Numbers.fixed(f, 1) + "."));
    }

    Caption caption =
        Caption.of(
                "coefficients",
                (instrumented.isEmpty() ? "Least squares" : "Two-stage least squares")
                    + " estimates for "
                    + outcome)
            .note(
                errorsNote(),
                survey.weightsNote(),
                list(
                    "Fixed effects",
                    formula.fixedEffects().stream().map(set -> String.join(" by ", set))))
            .note(
                list("Instrumented", instrumented.stream()),
                list("Excluded instruments", formula.instruments().stream().map(Term::name)));
    TableExhibit table =
        new TableExhibit(caption, List.of("Estimate", "95% from", "to", "p-value"));
    for (String term : terms) {
      Estimate e = estimates.get(FitRegression.COEFFICIENTS, term);
      double p = Tails.twoSided(e.value() / e.error(), estimates.value(FitRegression.FIT, "df"));
      table.row(
          page.label(term),
          Presentation.cell(e),
          Cell.number(e.low()),
          Cell.number(e.high()),
          Cell.pValue(p));
    }
    table.panel("Fit").row("Observations", Cell.count(estimates.value(FitRegression.FIT, "n")));
    table.row("Clusters", Cell.count(estimates.value(FitRegression.FIT, "clusters")));
    table.row("R²", instrumented.isEmpty() ? page.cell(FitRegression.FIT, "r2") : Cell.EMPTY);
    for (String term : instrumented) {
      table.row(
          "First-stage F, " + term,
          Cell.fixed(estimates.value(FitRegression.FIRST_STAGE_F, term), 2));
      table.row(
          "Conditional F, " + term,
          Cell.fixed(estimates.value(FitRegression.CONDITIONAL_F, term), 2));
    }
    page.add(table);
  }

  private String errorsNote() {
    if (!survey.cluster().isEmpty()) {
      return "Standard errors, clustered by "
          + String.join(" and ", survey.cluster())
          + ", are in parentheses.";
    }
    return vcov == Vcov.CLASSICAL
        ? "Classical standard errors are in parentheses."
        : "Heteroskedasticity-robust (" + vcov.name() + ") standard errors are in parentheses.";
  }

  private static String list(String heading, Stream<String> items) {
    String joined = items.collect(Collectors.joining(", "));
    return joined.isEmpty() ? "" : heading + ": " + joined + ".";
  }
}

