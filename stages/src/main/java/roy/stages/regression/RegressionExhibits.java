package roy.stages.regression;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.TableExhibit;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.estimates.Key;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.InstrumentRows;
import roy.stages.linear.LinearOptions;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/** The table and the findings of a linear equation. */
record RegressionExhibits(
    Subject subject, Formula formula, SurveyDesign survey, LinearOptions options)
    implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    Estimates estimates = page.estimates();
    String outcome = page.phrase(formula.outcome().name());
    List<String> instrumented = estimates.terms(FitRegression.FIRST_STAGE_F);
    List<String> terms = estimates.terms(FitRegression.COEFFICIENTS);
    List<String> slopes =
        terms.stream().filter(term -> !term.equals(Term.INTERCEPT) || terms.size() == 1).toList();
    List<String> headline =
        !page.interest().isEmpty()
            ? page.interest().stream()
                .filter(key -> key.group().equals(FitRegression.COEFFICIENTS))
                .map(Key::term)
                .toList()
            : !instrumented.isEmpty() ? instrumented : slopes.size() == 1 ? slopes : List.of();
    if (headline.isEmpty() && page.interest().isEmpty()) {
      page.finding(
          "The regression of "
              + outcome
              + " has "
              + Numbers.count(slopes.size(), "regressor")
              + " and "
              + Numbers.count(estimates.value(FitRegression.FIT, "n"), "row")
              + ". Name some with terms to have them quoted here.");
    }
    for (String term : headline) {
      Estimate estimate = estimates.get(FitRegression.COEFFICIENTS, term);
      double f = estimates.value(FitRegression.FIRST_STAGE_F, term);
      page.finding(
          "In the regression of "
              + outcome
              + ", the coefficient on "
              + page.phrase(term)
              + " is "
              + Presentation.inWords(estimate)
              + ", from "
              + Numbers.count(estimates.value(FitRegression.FIT, "n"), "row")
              + "."
              + (Double.isNaN(f) ? "" : " The first-stage F is " + Numbers.fixed(f, 1) + "."));
    }

    Caption caption =
        Caption.of("coefficients", estimator(formula, options) + " estimates for " + outcome)
            .note(
                options.errorsNote(survey),
                survey.weightsNote(),
                list(
                    "Fixed effects",
                    Stream.concat(
                        formula.fixedEffects().stream().map(set -> String.join(" by ", set)),
                        formula.slopes().stream().map(Formula.Slope::name))))
            .note(
                list("Instrumented", instrumented.stream()),
                list("Excluded instruments", formula.instruments().stream().map(Term::name)));
    TableExhibit table =
        new TableExhibit(caption, List.of("Estimate", "95% from", "to", "p-value"));
    for (String term : terms) {
      Estimate e = estimates.get(FitRegression.COEFFICIENTS, term);

      table.row(
          page.label(term),
          Presentation.cell(e),
          Cell.number(e.low()),
          Cell.number(e.high()),
          Cell.pValue(e.pValue()));
    }
    table.panel("Fit").row("Observations", Cell.count(estimates.value(FitRegression.FIT, "n")));
    table.row("Clusters", Cell.count(estimates.value(FitRegression.FIT, "clusters")));
    table.row("R²", instrumented.isEmpty() ? page.cell(FitRegression.FIT, "r2") : Cell.EMPTY);
    if (instrumented.isEmpty()) {
      table
          .row("Adjusted R²", page.cell(FitRegression.FIT, "adjusted_r2"))
          .row("Within R²", page.cell(FitRegression.FIT, "within_r2"));
    }
    for (String term : instrumented) {
      table.row(
          "First-stage F, " + term,
          Cell.fixed(estimates.value(FitRegression.FIRST_STAGE_F, term), 2));
      table.row(
          "Conditional F, " + term,
          Cell.fixed(estimates.value(FitRegression.CONDITIONAL_F, term), 2));
    }
    page.add(table);
    tests(page, estimates);
    if (estimates.has(FitRegression.WILD)) {
      TableExhibit wild =
          new TableExhibit(
              Caption.of("wild-bootstrap", "The wild cluster bootstrap")
                  .note(
                      "From "
                          + Numbers.count(options.wildDraws(), "draw")
                          + ", with the null imposed. The interval is the values that are not rejected."),
              List.of("95% from", "to", "p-value"));
      estimates
          .terms(FitRegression.WILD)
          .forEach(
              term ->
                  wild.row(
                      page.label(term),
                      Cell.number(estimates.get(FitRegression.WILD, term).low()),
                      Cell.number(estimates.get(FitRegression.WILD, term).high()),
                      Cell.pValue(estimates.value(FitRegression.WILD + "_p", term))));
      page.add(wild);
    }
  }

  @Override
  public boolean quotesTermsOfInterest() {
    return true;
  }

  static String estimator(Formula formula, LinearOptions options) {
    return formula.endogenous().isEmpty()
        ? "Least squares"
        : switch (options.estimator()) {
          case TSLS -> "Two-stage least squares";
          case LIML -> "LIML";
          case GMM -> "Two-step GMM";
        };
  }

  private static void tests(Presentation page, Estimates estimates) {
    if (!estimates.has(InstrumentRows.TESTS)) {
      return;
    }
    TableExhibit table =
        new TableExhibit(
            Caption.of("instrument-tests", "Tests of the instruments")
                .note(
                    estimates.has(InstrumentRows.ANDERSON_RUBIN)
                        ? "The Anderson-Rubin 95% set, which holds however weak the instruments are, is "
                            + InstrumentRows.setOf(estimates)
                            + "."
                        : ""),
            List.of("Statistic", "p-value"));
    Function<String, Double> test = term -> estimates.value(InstrumentRows.TESTS, term);
    table
        .row("Effective F", Cell.fixed(test.apply("effective_f"), 2))
        .row(
            "Anderson-Rubin F of no effect",
            Cell.fixed(estimates.value(InstrumentRows.ANDERSON_RUBIN, "f"), 2),
            Cell.pValue(estimates.value(InstrumentRows.ANDERSON_RUBIN, "p")))
        .row(
            "Endogeneity F",
            Cell.fixed(test.apply("endogeneity_f"), 2),
            Cell.pValue(test.apply("endogeneity_p")))
        .row(
            "Overidentification, Sargan",
            Cell.fixed(test.apply("sargan"), 2),
            Cell.pValue(test.apply("sargan_p")))
        .row(
            "Overidentification, Hansen",
            Cell.fixed(test.apply("hansen"), 2),
            Cell.pValue(test.apply("hansen_p")))
        .panel("Shares");
    estimates
        .terms(InstrumentRows.COMPLIANCE)
        .forEach(
            who ->
                table.row(
                    Presentation.capitalised(Presentation.words(who)),
                    page.cell(InstrumentRows.COMPLIANCE, who)));
    page.add(table);
  }

  private static String list(String heading, Stream<String> items) {
    String joined = items.collect(Collectors.joining(", "));
    return joined.isEmpty() ? "" : heading + ": " + joined + ".";
  }
}
