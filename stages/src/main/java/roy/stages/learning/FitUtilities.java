package roy.stages.learning;

import java.util.Map;
import roy.data.Table;
import roy.econometrics.learning.Em;
import roy.econometrics.learning.LearningParameters;
import roy.econometrics.learning.SecondStage;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;

/** The second stage. Its table of parameters holds those of the first stage too. */
record FitUtilities(Panel.Source source) implements Stage {
  @Override
  public Map<String, Table> run(StageContext context) {
    Panel panel = source.read(context);
    ParameterRows rows = new ParameterRows(panel);
    LearningParameters parameters = ParameterRows.load(panel, context);
    SecondStage.Fit fit =
        new SecondStage(
                parameters, new Em(panel.model(), panel.careers()).weights(parameters.first()))
            .fit(parameters.utilities());
    if (fit.dropped().length > 0) {
      context.warn(
          "Dropped as collinear with other terms: " + rows.utilityNames(fit.dropped()) + ".");
    }
    if (fit.infinite().length > 0) {
      context.warn(
          "Perfect separation: these predict some choices without fail, and have no finite estimate: "
              + rows.utilityNames(fit.infinite())
              + ". Simulations never make the choices that are never seen.");
    }
    return Map.of(
        Estimates.TABLE,
        rows.toShow(fit).put(ParameterRows.FIT, "loglik", fit.logLikelihood()).toTable(),
        ParameterRows.PARAMETERS,
        rows.toStore(parameters.first()).putAll(rows.ofUtilities(fit.utilities())).toTable());
  }
}
