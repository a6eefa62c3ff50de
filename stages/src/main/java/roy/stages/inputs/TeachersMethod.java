package roy.stages.inputs;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.Resampled;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/** Plans the estimators of teachers' effects in section 5.4. */
final class TeachersMethod implements Method {
  private static final Glossary WORDS =
      Glossary.of(
          "teacher",
          "Teachers' effects",
          "class",
          "Classes, given the teacher",
          "student",
          "Students, given the class",
          "estimated_effects",
          "Estimated effects, raw",
          "shrunk_effects",
          "Estimated effects, shrunk",
          "slope",
          "Slope",
          "p_of_one",
          "p-value of a slope of 1",
          "n",
          "Students",
          "variance",
          "Variance",
          "sd",
          "Std. dev.",
          "comparisons",
          "Pairs of cohorts compared");

  @Inject
  TeachersMethod() {}

  @Override
  public String name() {
    return "teachers";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.plainFormula("formula");
    String teacher = planner.requiredColumn("teacher");
    if (!planner.survey().columns().isEmpty()) {
      options.error(
          options.has("weights") ? "weights" : "cluster",
          "cannot be used: students count equally, and the bootstrap draws teachers.");
    }
    String year = planner.column("year");
    String randomised = planner.column("randomised");
    String block = planner.column("block");
    if (randomised.isEmpty()) {
      options.noEffect("block", "randomised is not set");
    }
    int replicates = Resampled.replicates(options, SurveyDesign.NONE, 100);
    formula.ifPresent(
        f ->
            Resampled.plan(
                planner,
                "effects",
                new FitTeachers(f, teacher, year, randomised, block),
                replicates));
    if (options.has("turnover")) {
      Options table = options.table("turnover");
      List<String> columns =
          Stream.of("gain", "student", "school", "grade", "cohort")
              .map(key -> table.text(key, key))
              .toList();
      planner.uses(table, "", columns);
      Resampled.plan(
          planner,
          "turnover",
          new FitTurnover(
              columns.get(0),
              columns.get(1),
              columns.get(2),
              columns.get(3),
              columns.get(4),
              teacher),
          0);
    }
    planner
        .audit()
        .headline("deviations", "teacher", "Standard deviation of teachers' effects")
        .headline("forecast", "slope", "Slope of the forecast");
    planner.present(
        "Teachers: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "Net of sampling error, teachers' effects have a deviation of {deviations|teacher}. Their raw estimates have one of {deviations|estimated_effects}."),
                new Sheet.Finding(
                    "Under random assignment, a unit of estimated value added forecasts {forecast|slope}; an unbiased one would forecast 1."),
                new Sheet.Finding(
                    "By turnover, the variance of teachers' effects within schools is {turnover|variance}."),
                Sheet.Title.of(
                        "deviations",
                        "Standard deviations",
                        "Errors are from {fit|bootstrap} bootstrap samples of teachers, with the coefficients held fixed.",
                        "Each teacher's effect, raw and shrunk, is in estimates.csv.")
                    .table(FitTeachers.DEVIATIONS)
                    .worded(WORDS),
                Sheet.Title.of(
                        "coefficients",
                        "Coefficients within teachers",
                        "Standard errors, clustered by teacher, are in parentheses.")
                    .table(FitRegression.COEFFICIENTS),
                Sheet.Title.of(
                        "forecast",
                        "Kane and Staiger's forecast test",
                        "Randomised students' residuals on their teacher's shrunk effect from other students, with errors clustered by block, or else by teacher.")
                    .table(FitTeachers.FORECAST)
                    .worded(WORDS),
                Sheet.Title.of(
                        "turnover",
                        "The variance of quality from turnover",
                        "Errors are clustered by school.")
                    .after("Equations 71 to 74 of Meghir and Rivkin (2010)")
                    .table(FitTurnover.GROUP)
                    .worded(WORDS))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 60000
        covariates = { prior = {}, u = {}, v = {}, w = {} }
        """,
        """
        # 1,000 teachers with three classes of 20. In the last year, pairs of them get their classes by lot.
        [sample.pupils]
        sql = '''
        select prior, (id - 1) // 60 as teacher, (id - 1) // 20 % 3 as year, year = 2 as by_lot, teacher // 2 as pair,
          0.7 * prior + 0.6 * u + 0.2 * first(v) over (partition by teacher order by id)
            + 0.1 * first(w) over (partition by teacher, year order by id) as score
        from analysis order by id'''

        [model.quality]
        method = "teachers"
        sample = "pupils"
        formula = "score ~ prior"
        teacher = "teacher"
        year = "year"               # tells a teacher's classes apart
        randomised = "by_lot"       # for the forecast test
        block = "pair"
        truth.deviations = { teacher = 0.2, class = 0.1, student = 0.6 }
        truth.forecast = { slope = 1 }
        """);
  }
}
