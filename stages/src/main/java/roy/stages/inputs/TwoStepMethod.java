package roy.stages.inputs;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Table;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;
import roy.stages.estimates.Estimate;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.formula.SurveyDesign;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.linear.Resampled;
import roy.stages.linear.Rows;
import roy.stages.linear.SampleEstimator;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;
import roy.stages.report.Sheet;

/**
 * Plans Card and Krueger's (1992) two steps: a slope for each group, and then a regression of those
 * slopes.
 */
final class TwoStepMethod implements Method {
  private static final int MOST_GROUPS = 1000;

  /** Names that no column of the sample is likely to have. */
  private static final String SLOPE = "(slope)";

  private static final String PRECISION = "(precision)";

  /** The first regressor has the slopes. The second step reads each group's first row. */
  record Fit(Formula first, List<String> groups, Formula second, SurveyDesign survey)
      implements SampleEstimator {
    @Override
    public List<String> required() {
      return Stream.of(first.columns().stream(), groups.stream(), second.columns().stream().skip(1))
          .flatMap(names -> names)
          .toList();
    }

    @Override
    public BiFunction<double[], Consumer<String>, Estimates> prepare(
        ModelSample sample, Consumer<String> warnings) {
      Table table = sample.table();
      Groups cells = sample.groups(groups);
      if (cells.count() > MOST_GROUPS) {
        throw new DataException(
            "There are %,d groups, but at most %,d can have slopes.", cells.count(), MOST_GROUPS);
      }
      int[][] members = cells.members();
      second.columns().stream()
          .skip(1)
          .filter(column -> !cells.isNestedIn(sample.groups(List.of(column))))
          .findFirst()
          .ifPresent(
              column -> {
                throw new DataException(
                    "%s differs within a group, so it cannot explain the groups' slopes.", column);
              });
      List<Term> terms =
          first.laterTerms().stream().filter(term -> !term.atoms().isEmpty()).toList();
      Columns controls = Design.of(terms, List.of(), true, table).evaluate(table);
      return (weights, later) -> {
        LinearFit fit =
            LinearRegression.fit(
                LinearProblem.of(
                        first.outcome().values(table),
                        ConditionalLogit.shares(cells.codes(), cells.count())
                            .scaleRows(first.firstTerm().orElseThrow().values(table))
                            .append(controls),
                        Vcov.CLASSICAL)
                    .sampled(weights, List.of())
                    .absorbing(
                        Stream.concat(
                                Stream.of(cells), first.fixedEffects().stream().map(sample::groups))
                            .toList()));
        List<Estimate> slopes =
            IntStream.range(0, members.length).mapToObj(g -> Rows.coefficient(fit, g)).toList();
        Table byGroup =
            table
                .take(Stream.of(members).mapToInt(rows -> rows[0]).toArray())
                .with(
                    Column.ofNumbers(SLOPE, slopes.stream().mapToDouble(Estimate::value).toArray()))
                .with(
                    Column.ofNumbers(
                        PRECISION,
                        slopes.stream()
                            .mapToDouble(slope -> 1 / (slope.error() * slope.error()))
                            .toArray()));
        Estimates step =
            FitRegression.robust(second, new SurveyDesign(PRECISION, survey.cluster()))
                .estimate(byGroup, warning -> later.accept("In the second step: " + warning));
        Estimates rows =
            new Estimates().put(FitRegression.FIT, "groups", step.value(FitRegression.FIT, "n"));
        step.terms(FitRegression.COEFFICIENTS)
            .forEach(
                term ->
                    rows.put(
                        FitRegression.COEFFICIENTS,
                        term,
                        step.get(FitRegression.COEFFICIENTS, term)));
        IntStream.range(0, members.length)
            .forEach(
                g ->
                    rows.put(
                        "effects.slope",
                        groups.stream()
                            .map(column -> byGroup.text(column, g))
                            .collect(Collectors.joining("^")),
                        slopes.get(g)));
        return rows;
      };
    }
  }

  @Inject
  TwoStepMethod() {}

  @Override
  public String name() {
    return "two_step";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> first = planner.formula("formula");
    if (first
        .filter(
            f ->
                !f.endogenous().isEmpty()
                    || f.regressors().stream().allMatch(term -> term.atoms().isEmpty()))
        .isPresent()) {
      options.error("formula", "needs the term with the slopes first, and no instruments.");
    }
    options.require("groups");
    List<String> groups = options.texts("groups");
    planner.uses(options, "groups", groups);
    Optional<Formula> second =
        options.parsed("second_step", text -> Formula.parse(Rows.quoted(SLOPE) + " ~ " + text));
    second.ifPresent(
        f -> planner.uses(options, "second_step", f.columns().stream().skip(1).toList()));
    SurveyDesign survey = planner.survey();
    first.ifPresent(
        f -> second.ifPresent(s -> Resampled.plan(planner, "", new Fit(f, groups, s, survey), 0)));
    String term = second.flatMap(Formula::firstTerm).map(Term::name).orElse("");
    planner.present(
        "Slopes by group: " + planner.name(),
        Sheet.of(
            List.of(
                new Sheet.Finding(
                    "A unit of {|"
                        + term
                        + "} changes a group's slope by {coefficients|"
                        + term
                        + "}."),
                Sheet.Title.of(
                        "second-step",
                        "The groups' slopes on their characteristics",
                        "The {fit|groups} slopes are weighted by their precision, and are in estimates.csv.",
                        survey.errorsNote("Robust standard errors"))
                    .after("Section 5.3.2 of Meghir and Rivkin (2010)")
                    .table(FitRegression.COEFFICIENTS))),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 30000
        covariates = { educ = { mean = 12, sd = 3 }, u = {}, v = {} }
        """,
        """
        [sample.men]
        sql = '''
        select educ, id % 40 as state, id // 40 % 3 as cohort,
          28 + 4 * first(v) over (partition by state, cohort order by id) as pupils_per_teacher,
          0.01 * state + (0.11 + 0.01 * cohort - 0.001 * pupils_per_teacher) * educ + 0.4 * u as lwage
        from analysis order by id'''

        [model.quality]
        method = "two_step"
        sample = "men"
        formula = "lwage ~ educ"                      # the first term has a slope in each group
        groups = ["state", "cohort"]
        second_step = "pupils_per_teacher | cohort"
        truth.coefficients = { pupils_per_teacher = -0.001 }
        """);
  }
}
