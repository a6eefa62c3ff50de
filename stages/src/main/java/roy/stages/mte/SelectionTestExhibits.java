package roy.stages.mte;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import roy.data.Numbers;
import roy.econometrics.mte.LinearityTest;
import roy.econometrics.mte.Support;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.TableExhibit;
import roy.stages.estimates.Estimates;
import roy.stages.report.Presentation;

/** The tests of whether people select on their gain, which is whether the MTE depends on u. */
record SelectionTestExhibits(MteView view, Presentation page) {
  private static final String LOCAL_TESTS = LocalIvEstimator.NAME + "_tests";

  void add() {
    Estimates estimates = page.estimates();
    if (view.bootstrap() > 0 || estimates.has("normal")) {
      page.add(overview());
    }
    if (estimates.has(TestLinearity.GROUP)) {
      page.add(
          linearity(
              TestLinearity.GROUP,
              "table-4a-linearity",
              "Table 4(a)",
              "analytic",
              "The covariance is robust, and corrected for the estimation of P."));
    }
    if (estimates.has(BootstrapLinearity.BOOTSTRAPPED)) {
      page.add(
          linearity(
              BootstrapLinearity.BOOTSTRAPPED,
              "table-a5-linearity",
              "Table A-5",
              "bootstrap",
              "The covariance is that of the bootstrap replicates."));
    }
    if (estimates.has(LOCAL_TESTS)) {
      page.add(lates());
    }
  }

  private Exhibit overview() {
    Caption caption =
        Caption.of("selection-tests", "Tests of selection on gains")
            .note(
                "Each tests the hypothesis that the MTE is flat. TT is set against the MPRTE of a shift in an instrument, by the bootstrap.")
            .from(MteView.stages(page, view.estimators(), "linearity.bootstrap"));
    TableExhibit table = new TableExhibit(caption, List.of("p-value"));
    table.row("The normal model's slope is zero", p("normal_tests", "slope_p"));
    table.row("The mean outcome is linear in P", p(TestLinearity.GROUP, "adjusted_p"));
    table.row("Adjacent LATEs are all equal", p(LOCAL_TESTS, "lates_equal_p"));
    table.panel("TT equals the MPRTE");
    view.estimators()
        .forEach(
            estimator ->
                table.row(MteView.title(estimator), p(estimator + "_tests", "tt_equals_mprte_p")));
    return table;
  }

  private Exhibit linearity(String group, String id, String counterpart, String kind, String note) {
    Estimates estimates = page.estimates();
    List<Integer> degrees = IntStream.rangeClosed(2, LinearityTest.HIGHEST_DEGREE).boxed().toList();
    double critical = estimates.value(group, "critical_value");
    Caption caption =
        Caption.of(id, "Tests that the mean outcome is linear in P, with " + kind + " covariances")
            .after(MteView.paper(counterpart))
            .note("Wald tests that the second and higher powers of P have no effect.", note)
            .note(
                Double.isNaN(critical)
                    ? ""
                    : "Linearity is rejected at 10% when the smallest p-value is below Romano and Wolf's critical value.")
            .from(MteView.stages(page, List.of("linearity")));
    TableExhibit table =
        new TableExhibit(caption, degrees.stream().map(degree -> "Degree " + degree).toList());
    table.row(
        "p-value", degrees.stream().map(degree -> p(group, TestLinearity.term(degree))).toList());
    if (!Double.isNaN(critical)) {
      boolean rejected =
          degrees.stream()
              .anyMatch(degree -> estimates.value(group, TestLinearity.term(degree)) < critical);
      table
          .panel("All degrees together")
          .row("Critical value", Cell.pValue(critical))
          .row("Adjusted p-value", p(group, "adjusted_p"));
      table.row("Linearity", Cell.text(rejected ? "Rejected" : "Not rejected"));
    }
    return table;
  }

  private Exhibit lates() {
    Support support = MteView.support(page.estimates());
    Caption caption =
        Caption.of("table-4b-lates", "Tests that adjacent LATEs are equal")
            .after(MteView.paper("Table 4(b)"))
            .note(
                "A LATE is the mean of local IV's MTE at the ends of a range of u. The p-values are from the recentred bootstrap.",
                view.yearsNote())
            .note(
                "† A range lies outside the support, so the joint test leaves the comparison out.")
            .from(MteView.stages(page, List.of(LocalIvEstimator.NAME)));
    TableExhibit table = new TableExhibit(caption, List.of("Difference", "p-value"));
    DoubleFunction<String> range =
        from -> Numbers.fixed(from, 2) + "–" + Numbers.fixed(from + 0.04, 2);
    for (int k = 0; k < AdjacentLates.COUNT; k++) {
      Cell difference =
          Cell.number(
              page.estimates()
                  .value(LocalIvEstimator.NAME + AdjacentLates.SUFFIX, AdjacentLates.term(k)));
      table.row(
          range.apply(0.08 * k) + " less " + range.apply(0.08 * k + 0.08),
          AdjacentLates.isSupported(k, support) ? difference : difference.marked("†"),
          p(LOCAL_TESTS, "late_" + AdjacentLates.term(k) + "_p"));
    }
    return table
        .panel("Joint test")
        .row("All are zero", Cell.EMPTY, p(LOCAL_TESTS, "lates_equal_p"));
  }

  private Cell p(String group, String term) {
    return Cell.pValue(page.estimates().value(group, term));
  }
}
