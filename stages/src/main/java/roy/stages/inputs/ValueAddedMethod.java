package roy.stages.inputs;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.Resampled;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Glossary;
import roy.stages.report.Sheet;

/** Plans the five specifications of section 5.2, side by side. */
final class ValueAddedMethod implements Method {

  @Inject
  ValueAddedMethod() {}

  @Override
  public String name() {
    return "value_added";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> formula = planner.plainFormula("formula");
    String id = planner.requiredColumn("id");
    String time = planner.requiredColumn("time");
    SurveyDesign given = planner.survey();
    SurveyDesign survey =
        given.cluster().isEmpty()
            ? new SurveyDesign(given.weights(), List.of(id), given.declared())
            : given;
    formula.ifPresent(f -> Resampled.plan(planner, "", new FitValueAdded(f, id, time, survey), 0));
    UnaryOperator<String> own =
        name ->
            Pattern.quote(Term.apartFrom(formula.map(Formula::termNames).orElse(List.of()), name));
    String input = formula.flatMap(Formula::firstTerm).map(Term::name).orElse("");
    planner
        .audit()
        .headline("levels", input, "In levels: " + input)
        .headline("gains", input, "In gains: " + input)
        .headline("lagged_score", input, "With the lagged score: " + input);
    planner.present(
        "Value added: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "The coefficient of {|"
                        + input
                        + "} is {levels|"
                        + input
                        + "} in levels, {gains|"
                        + input
                        + "} in gains, and {lagged_score|"
                        + input
                        + "} with the lagged score."),
                Sheet.Title.of(
                        "specifications",
                        "Five specifications of achievement",
                        "Each has effects for "
                            + time
                            + ", and uses all the rows that it can. Student effects are removed by first differences.",
                        survey.errorsNote(""),
                        survey.weightsNote(),
                        "If knowledge fades and inputs persist, the first and the fourth are too large, and the second and third too small. The last is biased by errors in the lagged score.")
                    .after("Equations 51 to 58 of Meghir and Rivkin (2010)")
                    .table(FitValueAdded.NAMES.toArray(String[]::new))
                    .worded(
                        Glossary.of(
                            own.apply("n"),
                            "Observations",
                            own.apply("lagged_score"),
                            "Lagged score")))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 40000
        covariates = { u = {}, v = {}, e = {} }
        """,
        """
        # Equation 50 with an effect of 1, half of knowledge kept, and inputs that have a correlation of 0.5.
        [sample.pupils]
        sql = '''
        with years as (
          select id, e, (id - 1) // 4 as pupil, (id - 1) % 4 as grade, u + first(v) over (partition by pupil order by id) as input
          from analysis)
        select pupil, grade, input, pow(0.5, grade) * sum((input + 0.5 * e) * pow(2, grade)) over (partition by pupil order by id) as score
        from years order by id'''

        [model.inputs]
        method = "value_added"
        sample = "pupils"
        formula = "score ~ input"
        id = "pupil"
        time = "grade"
        # What each should give: the means over grades of equations 52, 54, 56 and 58, and the truth.
        truth.levels.input = 1.265625
        truth.student_effects.input = 0.75
        truth.gains.input = 0.6458333
        truth.student_effects_in_gains.input = 1.25
        truth.lagged_score = { input = 1, lagged_score = 0.5 }
        """);
  }
}
