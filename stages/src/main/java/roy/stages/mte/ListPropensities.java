package roy.stages.mte;

import java.util.Map;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.choice.Link;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;

/**
 * The model's sample, with each person's propensity from the first stage. It is missing in the rows
 * that the model leaves out.
 */
record ListPropensities(Equations equations, Link link) implements Stage {
  /** The input with all the columns of the sample. */
  static final String WHOLE = "whole";

  private static final String COLUMN = "propensity";

  @Override
  public Map<String, Table> run(StageContext context) {
    MteDesign design = new MteDesign(equations, context);
    Table whole = context.input(WHOLE);
    if (whole.has(COLUMN)) {
      context.warn("The sample's own column " + COLUMN + " is replaced by the model's.");
    }
    Labels labels = Labels.from(context.input(Sample.LABELS));
    labels.putColumn(COLUMN, "Propensity");
    double[] p =
        design
            .propensity(link, Estimates.from(context.input(Estimator.PARAMETERS)))
            .probabilities();
    return Map.of(
        Sample.DATA,
        whole.with(
            Column.ofNumbers(
                COLUMN,
                Vectors.with(
                    Vectors.constant(whole.rows(), Double.NaN),
                    design.rows.rows(),
                    Vectors.map(p, own -> own < 1e-15 ? 0 : own)))),
        Sample.LABELS,
        labels.toTable());
  }
}
