package roy.stages.panel;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Semidefinite;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.stages.contract.ReplicatedStage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;
import roy.stages.formula.ModelSample;
import roy.stages.formula.Term;
import roy.stages.linear.FitRegression;
import roy.stages.method.Sample;

/** Draws normal effects for every group, and normal errors, with the fitted variances. */
record DrawMultilevel(FitMultilevel fit) implements ReplicatedStage.Task {
  /**
   * The groups of one level, and the regressors whose independent standard normal effects make up
   * theirs.
   */
  private record Level(Groups groups, Columns loadings) {}

  @Override
  public IntFunction<Table> prepare(StageContext context) {
    ModelSample sample =
        ModelSample.of(context.input(Sample.DATA), fit.required(), fit.survey(), warning -> {});
    Table table = sample.table();
    Estimates estimates = Estimates.from(context.input(Estimates.TABLE));
    double[] means =
        Design.of(fit.formula().regressors(), List.of(), true, table)
            .index(table, term -> estimates.value(FitRegression.COEFFICIENTS, term));
    double sigma =
        Math.sqrt(
            estimates.value(FitMultilevel.VARIANCES, Term.apartFrom(fit.groups(), "residual")));
    List<Level> levels =
        IntStream.range(0, fit.groups().size()).mapToObj(l -> level(l, sample, estimates)).toList();
    return number -> {
      RandomStream random = RandomStream.of(context.seed(), number);
      double[] outcome = Vectors.plus(means, sigma, random.normals(means.length));
      for (Level level : levels) {
        level
            .loadings()
            .list()
            .forEach(
                loading ->
                    Vectors.addProduct(
                        outcome,
                        loading,
                        Vectors.take(
                            random.normals(level.groups().count()), level.groups().codes())));
      }
      return table.with(fit.formula().outcome().standIn(outcome));
    };
  }

  private Level level(int level, ModelSample sample, Estimates estimates) {
    Table table = sample.table();
    Design varying =
        Design.of(fit.random().get(level).regressors(), List.of(), true, table)
            .independent(table, warning -> {});
    List<String> names = FitMultilevel.effectNames(fit.groups().get(level), varying);
    double[][] covariance =
        IntStream.range(0, names.size())
            .mapToObj(
                j ->
                    Vectors.generate(
                        names.size(),
                        k ->
                            estimates.value(
                                FitMultilevel.VARIANCES,
                                j == k
                                    ? names.get(j)
                                    : names.get(Math.min(j, k)) + "," + names.get(Math.max(j, k)))))
            .toArray(double[][]::new);
    Columns x = varying.evaluate(table);
    return new Level(
        sample.groups(List.of(fit.groups().get(level))),
        Columns.of(
            table.rows(),
            Stream.of(Matrices.transpose(new Semidefinite(covariance).root()))
                .map(x::times)
                .toList()));
  }
}
