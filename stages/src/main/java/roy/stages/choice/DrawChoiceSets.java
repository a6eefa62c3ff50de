package roy.stages.choice;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.choice.ChoiceDraws;
import roy.econometrics.choice.ChoiceSets;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.Formula;
import roy.stages.formula.ModelSample;
import roy.stages.method.Sample;

/** Draws each chooser's alternative with its fitted probabilities. */
record DrawChoiceSets(FitChoiceSets fit) implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    Formula formula = fit.formula();
    ModelSample whole =
        ModelSample.of(context.input(Sample.DATA), fit.required(), fit.survey(), warning -> {});
    ModelSample sample = whole.take(fit.usable(whole, warning -> {}));
    Table table = sample.table();
    Groups choosers = sample.groups(List.of(fit.id()));
    Estimates estimates = Estimates.from(context.input(Estimates.TABLE));
    double[] utilities =
        Design.of(formula.regressors(), List.of(), true, table)
            .index(table, term -> estimates.value(ChoiceModel.COEFFICIENTS, term));
    double[] shares =
        new ChoiceSets(Columns.of(utilities), choosers).probabilities(new double[] {1});
    double[] chosen = formula.outcome().values(table);
    int[][] members = choosers.members();
    int[] firsts = Stream.of(members).mapToInt(rows -> rows[0]).toArray();
    ChoiceDraws draws =
        new ChoiceDraws(
            Stream.of(members).map(rows -> Vectors.take(shares, rows)).toArray(double[][]::new),
            Stream.of(members)
                .mapToInt(rows -> Vectors.placeOfMax(Vectors.take(chosen, rows)))
                .toArray(),
            sample.clusters(warning -> {}).stream().map(groups -> groups.take(firsts)).toList());
    return number -> {
      int[] choices = draws.choices(draws.shocks(RandomStream.of(context.seed(), number)));
      double[] drawn = new double[table.rows()];
      IntStream.range(0, members.length)
          .forEach(chooser -> drawn[members[chooser][choices[chooser]]] = 1);
      return table.with(formula.outcome().standIn(drawn));
    };
  }
}
