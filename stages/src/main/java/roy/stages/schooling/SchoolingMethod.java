package roy.stages.schooling;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import roy.econometrics.schooling.SchoolingModel;
import roy.stages.contract.Stage;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.options.Options;

/** Plans the dynamic model of schooling. */
final class SchoolingMethod implements Method {

  @Inject
  SchoolingMethod() {}

  @Override
  public String name() {
    return "schooling";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Optional<Formula> wage = planner.plainFormula("wage");
    List<Formula> costs =
        Stream.of("high_school_cost", "college_cost")
            .flatMap(
                key -> {
                  Optional<Formula> terms =
                      options.has(key)
                          ? options.parsed(key, Formula::parseTerms)
                          : Optional.of(Formula.parseTerms("1"));
                  terms.ifPresent(own -> planner.uses(options, key, own.regressorColumns()));
                  return terms.stream();
                })
            .toList();
    SurveyDesign survey = planner.survey();
    if (!survey.cluster().isEmpty()) {
      options.error("cluster", "cannot be used: the estimators take people to be independent.");
    }
    String working = planner.column("working");
    SchoolingModel structure =
        SchoolingSpec.structure(
            options, (int) options.integer("last_age", 0, 10, 100), !working.isEmpty());
    List<String> columns =
        Stream.of("id", "age", "level").map(key -> options.text(key, key)).toList();
    planner.uses(options, "", columns);
    List<String> wanted =
        options.texts("estimators").stream()
            .filter(name -> options.isOneOf("estimators", name, SchoolingPlan.ESTIMATORS))
            .toList();
    if (wage.isEmpty() || costs.size() < 2) {
      options.abandon();
      return Model.BROKEN;
    }
    SchoolingSpec spec =
        new SchoolingSpec(
            structure,
            wage.get(),
            costs,
            columns.get(0),
            columns.get(1),
            columns.get(2),
            working,
            survey.weights(),
            (int) options.integer("returns_age", 0, structure.starts().get(2), 100));
    return new SchoolingPlan(spec, options, planner, wanted);
  }

  @Override
  public Optional<Stage> simulator(Options options) {
    return Optional.of(SimulateSchooling.read(options));
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 2000                   # people, each seen from 16 to last_age
        last_age = 30
        types = 2
        covariates = { score = {}, distance = {}, fees = {} }
        wage_statutory = { "(Intercept)" = 2.0, score = 0.04, experience = 0.04, experience_squared = -0.1 }
        wage_high_school = { "(Intercept)" = 2.15, score = 0.1, experience = 0.05, experience_squared = -0.12 }
        wage_college = { "(Intercept)" = 2.4, score = 0.2, experience = 0.07, experience_squared = -0.15 }
        sigma_statutory = 0.3
        sigma_high_school = 0.3
        sigma_college = 0.35
        loading_high_school = 1.1
        loading_college = 1.3
        ability_2 = 0.5
        cost_high_school = { "(Intercept)" = 0.1, distance = 0.5 }
        cost_college = { "(Intercept)" = 1.2, fees = 0.6 }
        cost_loading_high_school = -0.2
        cost_loading_college = -0.3
        money_weight = 0.012          # the utility of a unit of earnings
        """,
        """
        [model.choices]
        method = "schooling"
        sample = "analysis"           # a row for each id and age, with the final level: 0, 1 or 2
        wage = "lwage ~ score"        # each level has its own, with a quadratic in experience
        high_school_cost = "distance"
        college_cost = "fees"
        types = 2                     # or factors = 1
        estimators = ["likelihood", "moments"]    # and "quasi_posterior"
        # working = "working"         # adds the choice to work, and counts actual experience

        [policy.grant]
        model = "choices"
        subsidy = { college = 3 }     # for each year, in the units of exp(lwage)
        """);
  }
}
