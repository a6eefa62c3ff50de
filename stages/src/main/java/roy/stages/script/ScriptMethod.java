package roy.stages.script;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import roy.stages.clean.Expectations;
import roy.stages.clean.RunScript;
import roy.stages.clean.ScriptOutput;
import roy.stages.contract.Input;
import roy.stages.contract.Phase;
import roy.stages.contract.Step;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Plans a user's script on a sample, on other samples, and on the estimates of earlier models. */
final class ScriptMethod implements Method {
  @Inject
  ScriptMethod() {}

  @Override
  public String name() {
    return RunScript.METHOD;
  }

  @Override
  public Model plan(Options options, Planner planner) {
    planner.aggregates().opaque();
    List<String> columns = options.texts("columns");
    planner.uses(options, "columns", columns);
    Map<String, Input> inputs =
        new TreeMap<>(Map.of(Sample.DATA, planner.sample().data().only(columns)));
    options
        .texts("inputs")
        .forEach(
            name ->
                planner
                    .otherSample(options, "inputs", name)
                    .ifPresent(sample -> inputs.put(name, sample.data())));
    options
        .texts("models")
        .forEach(
            name ->
                planner
                    .estimatesOf(options, "models", name)
                    .ifPresent(estimates -> inputs.put(name, estimates)));
    // A model's estimates come together in the phase of reports.
    Map<String, Input> besides = new TreeMap<>();
    Phase phase = options.has("models") ? Phase.REPORT : Phase.FIRST_STAGE;
    RunScript.read(options, planner.draft(), inputs.keySet(), Expectations.NONE)
        .ifPresent(
            script -> {
              Step output = planner.add("", phase, script, inputs);
              besides.putAll(ScriptOutput.inputs(output.name()));
              planner.estimate(
                  "estimates",
                  phase,
                  new ReadEstimates(),
                  Map.of(Sample.DATA, output.table(Sample.DATA)));
            });
    planner.present("Script: " + planner.name(), ScriptExhibits::new, besides);
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 1000
        covariates = { educ = { mean = 12, sd = 2 }, u = {} }
        """,
        """
        [sample.men]
        sql = "select educ, 1 + 0.1 * educ + 0.4 * u as lwage from analysis"

        # It needs R, and: roy run --allow-scripts
        [model.own]
        method = "script"
        sample = "men" # the script finds it as data.csv
        # For a file of its own, write: script = "own.R"
        command = ["Rscript", "--vanilla"]
        code = '''
        fit <- coef(summary(lm(lwage ~ educ, read.csv("data.csv"))))
        write.csv(data.frame(term = rownames(fit), estimate = fit[, 1], std_error = fit[, 2]), "output.csv", row.names = FALSE)
        '''
        truth.coefficients = { "(Intercept)" = 1, educ = 0.1 }
        """);
  }
}
