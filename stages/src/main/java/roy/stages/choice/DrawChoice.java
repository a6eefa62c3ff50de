package roy.stages.choice;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.choice.ChoiceDraws;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/** Draws each row's level with its fitted probabilities. */
record DrawChoice(FitChoice fit) implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Formula formula = fit.formula();
    ModelSample sample =
        ModelSample.of(context.input(Sample.DATA), fit.required(), fit.survey(), warning -> {});
    Table table = sample.table();
    Column actual = formula.outcome().categories(table);
    Levels levels = Levels.of(actual);
    Design design =
        Design.of(formula.regressors(), List.of(), true, table).independent(table, warning -> {});
    ChoiceModel model = fit.fit(design, table, levels, sample.weights(), Sampling.SIMPLE);
    double[][] probabilities =
        Matrices.transpose(
            model
                .probabilities()
                .apply(design.evaluate(table), model.coefficients().values())
                .list()
                .toArray(double[][]::new));
    // A binary model gives the probability of its second level alone.
    Stream.of(probabilities).forEach(own -> own[0] = Math.max(0, own[0] + 1 - Vectors.sum(own)));
    ChoiceDraws draws =
        new ChoiceDraws(probabilities, levels.codes(), sample.clusters(warning -> {}));
    int[][] members = levels.groups().members();
    return number ->
        table.with(
            formula
                .outcome()
                .standIn(
                    actual.take(
                        IntStream.of(
                                draws.choices(
                                    draws.shocks(RandomStream.of(context.seed(), number))))
                            .map(level -> members[level][0])
                            .toArray())));
  }
}
