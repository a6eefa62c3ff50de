package roy.stages.factor;

import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.factor.FactorData;
import roy.econometrics.factor.FactorParameters;
import roy.econometrics.factor.Simulation;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.method.Sample;

/**
 * Draws each person's factors, schooling, measurements and outcomes at the centre of the posterior.
 * What a person lacks stays missing. With weights, a level is sampled in inverse proportion to its
 * mean weight, and a person's weight follows their new level.
 */
record DrawFactor(FactorSpec spec) implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    FactorDesign design = new FactorDesign(spec, context);
    FactorParameters truth = design.rows().read(Estimates.from(context.input(SampleChains.CENTRE)));
    double[] weights = design.sample.weights();
    int[] levels = design.data.levels();
    Groups byLevel = new Groups(levels, design.model.levels());
    double[] people = byLevel.sums(Vectors.constant(levels.length, 1));
    double[] chances = Vectors.product(people, Vectors.map(byLevel.sums(weights), sum -> 1 / sum));
    Table all = context.input(Sample.DATA);
    UnaryOperator<double[]> spread =
        values ->
            Vectors.with(Vectors.constant(all.rows(), Double.NaN), design.sample.rows(), values);
    return number -> {
      FactorData drawn =
          Simulation.drawOnSchooling(
              truth, design.data.covariates(), chances, RandomStream.of(context.seed(), number));
      Table table = all;
      for (Variable variable : design.spec.variables()) {
        int place = spec.place(variable.name());
        // Adding zero times the data's value keeps its gaps.
        double[] values = Vectors.plus(drawn.values()[place], 0, design.data.values()[place]);
        table =
            table.with(
                variable
                    .formula()
                    .outcome()
                    .standIn(spread.apply(Responses.decoded(variable.response(), values))));
      }
      for (Schooling schooling : spec.choice()) {
        table =
            table.with(
                schooling
                    .formula()
                    .outcome()
                    .standIn(
                        spread.apply(
                            Vectors.generate(
                                levels.length, i -> schooling.levels().get(drawn.levels()[i])))));
      }
      return spec.weights().isEmpty()
          ? table
          : table.with(
              Column.ofNumbers(
                  spec.weights(),
                  spread.apply(
                      Vectors.generate(
                          levels.length,
                          i -> weights[i] * chances[levels[i]] / chances[drawn.levels()[i]]))));
    };
  }
}
