package roy.stages.regression;

import jakarta.inject.Inject;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import roy.econometrics.regression.Vcov;
import roy.stages.contract.Phase;
import roy.stages.formula.SurveyDesign;
import roy.stages.method.Method;
import roy.stages.method.Planner;
import roy.stages.method.Sample;
import roy.stages.options.Options;

/** Plans a table of weighted means, such as one of balance. */
final class SummaryMethod implements Method {
  private enum Errors {
    CLASSICAL,
    HC1
  }

  @Inject
  SummaryMethod() {}

  @Override
  public String name() {
    return "summary";
  }

  @Override
  public Model plan(Options options, Planner planner) {
    Stream.of("columns", "groups").forEach(key -> planner.uses(options, key, options.texts(key)));
    SurveyDesign survey = planner.survey();
    Vcov vcov = Vcov.valueOf(options.choice("vcov", Errors.HC1).name());
    if (!survey.cluster().isEmpty()) {
      options.noEffect("vcov", "cluster is set");
    }
    FitSummary fit =
        new FitSummary(
            options.texts("columns").stream().distinct().toList(),
            options.texts("groups"),
            survey,
            vcov);
    if (fit.columns().isEmpty()) {
      options.error("columns", "must name the columns to describe.");
      return Model.BROKEN;
    }
    planner.estimate(
        "",
        Phase.FIRST_STAGE,
        fit,
        Map.of(
            Sample.DATA,
            planner
                .sample()
                .data()
                .only(
                    Stream.of(fit.columns(), fit.groups(), survey.columns())
                        .flatMap(List::stream)
                        .toList())));
    planner.aggregates().countedApart(fit::people);
    planner.describeErrors(
        survey.errorsNote(
            vcov == Vcov.CLASSICAL ? "Classical standard errors" : "Robust standard errors"));
    planner.audit().headline("mean", "", "Mean of ").headline("difference", "", "Difference in ");
    planner.present(
        "Means: " + planner.name(),
        subject ->
            new SummaryExhibits(
                subject, fit.columns(), fit.groups(), planner.errorsNote(), survey.weightsNote()),
        Map.of());
    return Model.WITHOUT_POLICIES;
  }

  @Override
  public Starter starter() {
    return new Starter(
        """
        rows = 2000
        covariates = { treated = { share = 0.5 }, girl = { share = 0.5 }, age = { mean = 9, sd = 1 } }
        """,
        """
        [model.balance]
        method = "summary"
        sample = "analysis"
        columns = ["girl", "age"]
        groups = ["treated"]
        truth = { mean.age = 9, sd.age = 1, difference.age = 0 }
        """);
  }
}
