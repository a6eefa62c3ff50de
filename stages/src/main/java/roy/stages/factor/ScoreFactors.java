package roy.stages.factor;

import java.util.List;
import java.util.Map;
import roy.data.Column;
import roy.data.Labels;
import roy.data.Table;
import roy.econometrics.factor.Equation;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.FactorScores;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.method.Sample;

/** The model's sample, with the posterior mean and standard deviation of each person's factors. */
record ScoreFactors(FactorSpec spec) implements Stage {
  /** The input with all the columns of the sample. */
  static final String WHOLE = "whole";

  private static final int DRAWS = 40;

  @Override
  public Map<String, Table> run(StageContext context) {
    FactorDesign design = new FactorDesign(spec, context);
    List<FactorParameters> draws = design.draws(context, DRAWS);
    Table table = context.input(WHOLE);
    Labels labels = Labels.from(context.input(Sample.LABELS));
    for (boolean all : new boolean[] {true, false}) {
      FactorScores scores =
          FactorScores.of(
              design.data,
              draws,
              e -> all || (e.variable() >= 0 && e.level() == Equation.Domain.ANY));
      for (int k = 0; k < spec.factors().size(); k++) {
        String factor = spec.factorNames().get(k);
        String name = factor + (all ? "_score" : "_measured");
        double[] none = Vectors.constant(table.rows(), Double.NaN);
        table =
            table
                .with(
                    Column.ofNumbers(
                        name, Vectors.with(none, design.sample.rows(), scores.means()[k])))
                .with(
                    Column.ofNumbers(
                        name + "_sd",
                        Vectors.with(none, design.sample.rows(), scores.deviations()[k])));
        labels.putColumn(name, "Score of " + factor + (all ? "" : ", from the measurements"));
      }
    }
    return Map.of(Sample.DATA, table, Sample.LABELS, labels.toTable());
  }
}
