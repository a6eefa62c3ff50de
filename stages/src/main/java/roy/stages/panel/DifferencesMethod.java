package roy.stages.panel;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.Resampled;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/**
 * Plans difference in differences, by two-way effects and in a way that holds under staggered
 * adoption.
 */
final class DifferencesMethod implements Method {
  private static final Glossary WORDS =
      Glossary.of("staggered", "Callaway and Sant'Anna", "two_way", "Two-way fixed effects");

  @Inject
  DifferencesMethod() {}

  @Override
  public String name() {
    return "difference_in_differences";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Term> outcome = planner.term("outcome");
    String id = planner.requiredColumn("id");
    String time = planner.requiredColumn("time");
    String treated = planner.requiredColumn("treated");
    SurveyDesign given = planner.survey();
    SurveyDesign survey =
        given.cluster().isEmpty()
            ? new SurveyDesign(given.weights(), List.of(id), given.declared())
            : given;
    boolean never = options.flag("never_treated_only", false);
    int window = (int) options.integer("window", 8, 1, 1000);
    boolean balanced = options.flag("balanced", false);
    FitDifferences.UnitWeight unitWeight =
        options.choice("unit_weight", FitDifferences.UnitWeight.MEAN);
    int replicates = Resampled.replicates(options, survey, 500);
    Formula controls = planner.controls();
    outcome
        .map(
            term ->
                new FitDifferences(
                    term.name(),
                    id,
                    time,
                    treated,
                    survey,
                    never,
                    window,
                    balanced,
                    unitWeight,
                    controls))
        .ifPresent(
            fit -> {
              Resampled.plan(planner, "", fit, replicates);
              planner.aggregates().counted(fit::peopleByEventTime);
            });
    planner.describeErrors(survey.errorsNote("Standard errors"));
    planner
        .audit()
        .headline("effects", "staggered", "Mean effect on the treated")
        .headline("effects", "two_way", "Two-way fixed effects");

    planner.present(
        "Difference in differences: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "The mean effect on the treated is {effects|staggered}. Two-way fixed effects give {effects|two_way}."),
                Sheet.Title.of(
                        "effects",
                        "The effect of the treatment",
                        "Callaway and Sant'Anna's is the mean over treated units and periods, with a bootstrap error. Two-way fixed effects can be far from it when units start at different times and effects change.",
                        planner.errorsNote(),
                        controls.regressorColumns().isEmpty()
                            ? ""
                            : "The staggered estimate is doubly robust (Sant'Anna and Zhao 2020), with these controls: "
                                + String.join(", ", controls.regressorColumns())
                                + ".",
                        "The test that all effects before the start are zero has p = {tests|parallel_trends_p}.",
                        survey.weightsNote())
                    .table(FitDifferences.EFFECTS)
                    .worded(WORDS),
                Sheet.Title.of(
                        "event-study",
                        "Effects by time since the start",
                        "Each is a change from the period before the start, less that of units that are "
                            + (never ? "never treated." : "not treated yet."))
                    .figure(
                        "Periods since the start",
                        "Effect",
                        new Sheet.Curve("Effect", FitDifferences.EVENTS, Sheet.Style.LINE)))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 3000
        covariates = { u = {}, v = {} }
        """,
        """
        # A third of the districts start in year 3, a third in year 7, and the effect grows by 0.2 a year.
        [sample.districts]
        sql = '''
        select (id - 1) // 10 as district, (id - 1) % 10 as year, year - [3, 7, 99][district % 3 + 1] as since,
          since >= 0 as reformed,
          0.1 * year + 0.2 * greatest(0, since + 1) + 0.3 * u + first(v) over (partition by district order by id) as score
        from analysis order by id'''

        [model.reform]
        method = "difference_in_differences"
        sample = "districts"
        outcome = "score"
        id = "district"
        time = "year"
        treated = "reformed"
        truth.effects = { staggered = 0.68 }
        truth.event_study = { "-2" = 0, "0" = 0.2, "3" = 0.8 }
        """);
  }
}
