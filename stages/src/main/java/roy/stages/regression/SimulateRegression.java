package roy.stages.regression;

import java.util.Map;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;
import roy.stages.simulate.Covariates;
import roy.stages.simulate.LinearIndex;

/** Draws a linear equation with a normal error. */
record SimulateRegression(
    Covariates covariates, String outcome, LinearIndex coefficients, double sigma)
    implements Stage {
  @Override
  public boolean isRandom() {
    return true;
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table table = covariates.draw(context.seed());
    double[] y =
        Vectors.plus(
            coefficients.values(table),
            sigma,
            Covariates.stream(context.seed(), "(error)").normals(table.rows()));
    return Map.of(
        Sample.DATA,
        table.with(Column.ofNumbers(outcome, y)),
        Sample.LABELS,
        new Labels().toTable());
  }
}
