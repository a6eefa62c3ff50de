package roy.stages.selection;

import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.choice.ChoiceDraws;
import roy.econometrics.choice.Link;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.SharedShocks;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.ModelSample;
import roy.stages.formula.Term;
import roy.stages.method.Sample;

/**
 * Draws selection and outcome from the normal model at the maximum of its likelihood. Someone who
 * is selected only in the draw has no outcome of their own to be missing or seen, and may lack its
 * regressors. They take both from a row that was selected.
 */
record DrawSelection(FitSelection fit) implements ReplicatedStage.Task {
  @Override
  public IntFunction<Table> prepare(StageContext context) {
    ModelSample sample =
        ModelSample.of(context.input(Sample.DATA), fit.required(), fit.survey(), warning -> {});
    Table table = sample.table();
    Estimates estimates = Estimates.from(context.input(Estimates.TABLE));
    ToDoubleFunction<String> ofOutcome = term -> estimates.value(FitSelection.LIKELIHOOD, term);
    double[] index =
        Design.of(fit.selection().regressors(), List.of(), true, table)
            .index(
                table,
                term -> estimates.value(FitSelection.LIKELIHOOD + FitSelection.SELECTION, term));
    double[] selected = fit.selection().outcome().values(table);
    List<Groups> clusters = sample.clusters(warning -> {});
    ChoiceDraws choices = ChoiceDraws.binary(Link.PROBIT.probabilities(index), selected, clusters);

    double sigma = ofOutcome.applyAsDouble(Term.apartFrom(fit.outcome().termNames(), "sigma"));
    double rho = ofOutcome.applyAsDouble(Term.apartFrom(fit.outcome().termNames(), "rho"));
    int[] seen = seen(table, selected);
    Table real = table.take(seen);
    Design design = Design.of(fit.outcome().regressors(), List.of(), true, real);
    double[] residuals =
        Vectors.plus(
            Vectors.plus(fit.outcome().outcome().values(real), -1, design.index(real, ofOutcome)),
            -rho * sigma,
            Vectors.map(Vectors.take(index, seen), StandardNormal::inverseMills));
    double[] none = new double[table.rows()];
    SharedShocks noise =
        SharedShocks.of(
            Vectors.with(none, seen, residuals),
            Vectors.with(
                none,
                seen,
                Vectors.constant(seen.length, Vectors.norm(residuals) / Math.sqrt(seen.length))),
            clusters);
    int[] donors = Vectors.where(selected, own -> own == 1);
    return number -> {
      RandomStream random = RandomStream.of(context.seed(), number);
      double[] resistance = choices.shocks(random);
      double[] drawn = choices.dummies(resistance);
      Table filled =
          fill(
              table,
              IntStream.range(0, drawn.length)
                  .map(row -> selected[row] == 1 ? row : donors[random.below(donors.length)])
                  .toArray());
      double[] errors =
          Vectors.plus(
              Vectors.scaled(resistance, -rho * sigma),
              sigma * Math.sqrt(1 - rho * rho),
              noise.draw(random));
      int[] shown = seen(filled, drawn);
      double[] outcomes =
          Vectors.plus(design.index(filled.take(shown), ofOutcome), 1, Vectors.take(errors, shown));
      return filled
          .with(fit.selection().outcome().standIn(drawn))
          .with(
              fit.outcome()
                  .outcome()
                  .standIn(
                      Vectors.with(Vectors.constant(drawn.length, Double.NaN), shown, outcomes)));
    };
  }

  /** The selected rows that have all of the outcome's columns. */
  private int[] seen(Table table, double[] selected) {
    List<Column> needed = fit.outcome().columns().stream().map(table::column).toList();
    return IntStream.range(0, table.rows())
        .filter(
            row -> selected[row] == 1 && needed.stream().noneMatch(column -> column.isMissing(row)))
        .toArray();
  }

  private Table fill(Table table, int[] donors) {
    Set<String> kept =
        Stream.of(fit.required(), fit.outcome().regressorColumns(), fit.survey().columns())
            .flatMap(List::stream)
            .map(Table::fold)
            .collect(Collectors.toSet());
    Table filled = table;
    for (String name : fit.outcome().columns()) {
      Column column = table.column(name);
      filled =
          filled.with(
              column.take(
                  IntStream.range(0, donors.length)
                      .map(
                          row ->
                              kept.contains(Table.fold(name)) && !column.isMissing(row)
                                  ? row
                                  : donors[row])
                      .toArray()));
    }
    return filled;
  }
}
