package roy.stages.linear;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Phase;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Planner;
import roy.stages.method.Sample;

/**
 * A model's sample with the columns fitted and residual, which are missing in the rows that the
 * model leaves out.
 */
public record ListResiduals(Fitter fitter) implements Stage {
  /** The outcome and its residual in some rows of a sample. */
  public record Fit(int[] rows, double[] outcome, double[] residuals) {}

  /** An estimator that has residuals. */
  public interface Fitter extends Serializable {
    Fit residuals(Table data);
  }

  /** Lets a sample or a later model read them under the model's name. */
  public static void offer(Planner planner, Fitter fitter) {
    planner.offerRows(
        "residuals",
        Phase.FIRST_STAGE,
        new ListResiduals(fitter),
        Map.of(Sample.DATA, planner.sample().data(), Sample.LABELS, planner.sample().labels()));
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table data = context.input(Sample.DATA);
    Fit fit = fitter.residuals(data);
    Labels labels = Labels.from(context.input(Sample.LABELS));
    for (String name : List.of("fitted", "residual")) {
      if (data.has(name)) {
        context.warn("The sample's own column " + name + " is replaced by the model's.");
      }
      labels.putColumn(name, name.equals("fitted") ? "Fitted value" : "Residual");
      data =
          data.with(
              Column.ofNumbers(
                  name,
                  Vectors.with(
                      Vectors.constant(data.rows(), Double.NaN),
                      fit.rows(),
                      name.equals("fitted")
                          ? Vectors.plus(fit.outcome(), -1, fit.residuals())
                          : fit.residuals())));
    }
    return Map.of(Sample.DATA, data, Sample.LABELS, labels.toTable());
  }
}
