package roy.stages.mte;

import java.util.Arrays;
import java.util.List;
import roy.data.Numbers;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.Support;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** The exhibits of the sample and the first stage. */
record ChoiceExhibits(MteView view, Presentation page, Estimates description) {
  void addFirstStage() {
    page.add(derivatives());
    page.add(support());
  }

  void addAppendix() {
    if (page.estimates().has(CorrectScore.GROUP)) {
      page.add(scoreCorrection());
    }
    page.add(statistics());
    page.add(coefficients());
  }

  private String model() {
    return (view.link() == Link.LOGIT
            ? "A logit of "
            : view.link() == Link.PROBIT ? "A probit of " : "A linear probability of ")
        + page.phrase(view.equations().choice().outcome().name())
        + ".";
  }

  private Exhibit derivatives() {
    Estimates estimates = page.estimates();
    Caption caption =
        Caption.of("table-3-derivatives", "Average derivatives of the probability of treatment")
            .after(MteView.paper("Table 3"))
            .note(
                model(),
                "Each derivative runs through squares and interactions; a factor has none.",
                view.likelihoodNote())
            .from(page.stages("propensity"));
    TableExhibit table = new TableExhibit(caption, List.of("Average derivative"));
    List<String> instruments = view.equations().instruments();
    for (boolean instrument : List.of(false, true)) {
      table.panel(instrument ? "Instruments" : "Controls");
      estimates.terms("average_derivative").stream()
          .filter(column -> instruments.contains(column) == instrument)
          .forEach(
              column -> table.row(page.label(column), page.cell("average_derivative", column)));
    }
    return table
        .panel("Joint test of the instruments")
        .row("χ²", Cell.fixed(estimates.value("first_stage", "instruments_chi2"), 2))
        .row("Degrees of freedom", Cell.count(estimates.value("first_stage", "instruments_df")))
        .row("p-value", Cell.pValue(estimates.value("first_stage", "instruments_p")));
  }

  private Exhibit support() {
    Support support = MteView.support(page.estimates());
    double[] edges = Vectors.grid(0, 1, FitPropensity.BINS + 1);
    XyChart chart =
        new XyChart("Propensity, P", "Share of the group")
            .shade("Outside the support", 0, support.low())
            .shade("Outside the support", support.high(), 1);
    for (int arm = 1; arm >= 0; arm--) {
      chart.histogram(
          arm == 1 ? "Treated" : "Untreated",
          1 - arm,
          Arrays.copyOf(edges, FitPropensity.BINS),
          Arrays.copyOfRange(edges, 1, edges.length),
          description.values("histogram" + arm));
    }
    String outside = Numbers.count(page.estimates().value("first_stage", "outside_support"), "row");
    return new Figure(
        Caption.of("figure-3-support", "The propensity among the treated and the untreated")
            .after(MteView.paper("Figure 3"))
            .note(
                "The support runs from "
                    + FitPropensity.range(support)
                    + ", and leaves out "
                    + outside
                    + ".")
            .from(page.stages("propensity")),
        chart);
  }

  private Exhibit scoreCorrection() {
    Caption caption =
        Caption.of("table-a2-test-score", "The effect of schooling at the test date on the score")
            .after(MteView.paper("Table A-2"))
            .note(
                "Standard errors are in parentheses. The regression also has a dummy for each level of completed schooling.")
            .note(
                "Effects are relative to the lowest level. They are taken out of the score, which is then standardised.")
            .from(page.stages("test_score"));
    TableExhibit table = new TableExhibit(caption, List.of("Coefficient"));
    page.estimates()
        .terms(CorrectScore.GROUP)
        .forEach(term -> table.row(page.label(term), page.cell(CorrectScore.GROUP, term)));
    return table;
  }

  private Exhibit statistics() {
    Caption caption =
        Caption.of("table-a3-statistics", "The estimation sample, by choice")
            .after(MteView.paper("Table A-3"))
            .note(
                "Means, with standard deviations in parentheses.",
                view.equations().survey().weightsNote())
            .from(page.stages("propensity"));
    TableExhibit table = new TableExhibit(caption, List.of("Untreated", "Treated"));
    for (String column : description.terms("mean0")) {
      table.row(
          page.label(column),
          Presentation.cell(description.get("mean0", column)),
          Presentation.cell(description.get("mean1", column)));
    }
    double treated = page.estimates().value("fit", "treated");
    return table
        .panel("Size")
        .row(
            "Observations",
            Cell.count(page.estimates().value("fit", "n") - treated),
            Cell.count(treated));
  }

  private Exhibit coefficients() {
    Caption caption =
        Caption.of("table-a4-choice", "Coefficients of the choice equation")
            .after(MteView.paper("Table A-4"))
            .note(model(), view.likelihoodNote())
            .from(page.stages("propensity"));
    TableExhibit table = new TableExhibit(caption, List.of("Coefficient"));
    page.estimates()
        .terms("propensity")
        .forEach(term -> table.row(page.label(term), page.cell("propensity", term)));
    return table
        .panel("Fit")
        .row("Log-likelihood", Cell.fixed(page.estimates().value("first_stage", "loglik"), 2));
  }
}
