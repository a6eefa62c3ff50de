package roy.stages.mte;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import roy.data.Numbers;
import roy.econometrics.mte.Support;
import roy.reports.Caption;
import roy.reports.Cell;
import roy.reports.Exhibit;
import roy.reports.Figure;
import roy.reports.TableExhibit;
import roy.reports.XyChart;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.report.ExhibitStage;
import roy.stages.report.Intervals;
import roy.stages.report.Presentation;
import roy.stages.report.Subject;

/**
 * The section of the report on a policy.
 *
 * @param change what it sets, in words
 * @param sizes that of the policy itself, and then those of its sweep
 */
record PolicyExhibits(Subject subject, MteView view, String change, List<Double> sizes)
    implements ExhibitStage {
  @Override
  public void present(StageContext context, Presentation page) {
    Estimates estimates = page.estimates();
    for (String estimator : view.estimators()) {
      Estimate prte = estimates.get(estimator, "prte");
      page.checkedFinding(
          MteView.title(estimator)
              + ": setting "
              + change
              + " changes enrolment by "
              + Intervals.inPoints(estimates.get(estimator, "enrolment_change"))
              + ", from "
              + Numbers.percent(estimates.value(estimator, "enrolment_before"))
              + " to "
              + Numbers.percent(estimates.value(estimator, "enrolment_after"))
              + "."
              + (prte.exists()
                  ? " The return"
                      + view.perYear()
                      + " per net person moved is "
                      + Intervals.of(prte)
                      + "."
                  : ""),
          estimator);
    }
    new BoundsExhibits(view, page).add();
    if (view.estimators().isEmpty()) {
      return;
    }
    page.add(table(page));
    if (view.estimators().stream()
        .anyMatch(estimator -> estimates.get(estimator, "prte").exists())) {
      page.add(weight(context, page));
    }
    if (sizes.size() > 1) {
      page.add(
          sweep(
              page,
              "enrolment_change",
              "Enrolment by the size of the policy",
              "Change in the share treated"));
      page.add(sweep(page, "prte", "The PRTE by the size of the policy", view.effectTitle(page)));
    }
  }

  private Exhibit table(Presentation page) {
    Caption caption =
        Caption.of("effects", "Effects of setting " + change)
            .note(
                view.bootstrapNote(),
                view.yearsNote(),
                "The PRTE is the change in the mean outcome per net person moved.")
            .note(
                view.estimators().contains(LocalIvEstimator.NAME)
                    ? "Local IV's is over the moves within the support."
                    : "")
            .from(MteView.stages(page, view.estimators()));
    Function<String, List<Cell>> cells =
        term -> view.estimators().stream().map(estimator -> page.cell(estimator, term)).toList();
    return new TableExhibit(caption, view.titles())
        .panel("Share treated")
        .row("Without the policy", cells.apply("enrolment_before"))
        .row("With it", cells.apply("enrolment_after"))
        .row("Change", cells.apply("enrolment_change"))
        .panel("Return" + view.perYear())
        .row("Policy relevant effect (PRTE)", cells.apply("prte"))
        .row(
            "Weight outside the support",
            view.estimators().stream()
                .map(e -> Cell.percent(page.estimates().value(e, "weight_outside_support")))
                .toList());
  }

  private Exhibit weight(StageContext context, Presentation page) {
    XyChart chart = new XyChart(MteView.RESISTANCE, "Weight").across(0, 1);
    // The estimators other than the normal model share the first stage, and so the weight.
    Predicate<String> isNormal =
        List.of(NormalEstimator.LIKELIHOOD, NormalEstimator.TWO_STEP)::contains;
    List<String> distinct =
        Stream.concat(
                view.estimators().stream().filter(isNormal).limit(1),
                view.estimators().stream().filter(isNormal.negate()).limit(1))
            .toList();
    for (String estimator : distinct) {
      String name =
          isNormal.test(estimator)
              ? "With the normal model's propensity"
              : "With the first stage's propensity";
      chart.line(
          name,
          view.colour(estimator),
          Support.FULL.midpoints(EvaluatePolicy.CELLS),
          context.input(estimator).numbers(EvaluatePolicy.WEIGHT));
    }
    return new Figure(
        Caption.of("weight", "The weight of the PRTE: whom the policy moves")
            .after(MteView.paper("Table A-1B"))
            .note("Over the whole sample. The area under each curve is one.")
            .from(MteView.stages(page, distinct)),
        chart);
  }

  private Exhibit sweep(Presentation page, String term, String title, String vertical) {
    double[] grid = sizes.stream().skip(1).mapToDouble(size -> size).toArray();
    XyChart chart = new XyChart("Size of the policy", vertical);
    for (String estimator : view.estimators()) {
      List<Estimate> points =
          Arrays.stream(grid)
              .mapToObj(
                  size ->
                      page.estimates()
                          .get(
                              estimator + EvaluatePolicy.SWEEP,
                              EvaluatePolicy.sweepTerm(term, size)))
              .toList();
      String name = MteView.title(estimator);
      Presentation.withBand(
          chart, name, name + ", 95% interval", view.colour(estimator), grid, points);
    }
    return new Figure(
        Caption.of("sweep-" + term.replace('_', '-'), title)
            .from(MteView.stages(page, view.estimators())),
        chart);
  }
}
