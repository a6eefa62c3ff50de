package roy.stages.inputs;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.stages.contract.Stage;
import roy.stages.contract.StageContext;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Levels;
import roy.stages.formula.ModelSample;
import roy.stages.linear.FitRegression;
import roy.stages.method.Sample;

/**
 * A regression in which, given an enrolment, the column {@link #RULE} is the class size of
 * Maimonides' rule.
 */
record FitClassSize(FitRegression regression, String enrolment, int cap) implements Stage {
  static final String RULE = "rule";
  static final String ACTUAL = "sawtooth.actual";
  static final String PREDICTED = "sawtooth.rule";

  String size() {
    return regression.formula().endogenous().get(0).name();
  }

  List<String> columns() {
    return Stream.of(
            regression.formula().columns(), regression.survey().columns(), List.of(enrolment))
        .flatMap(List::stream)
        .filter(name -> !name.isEmpty() && (enrolment.isEmpty() || !Table.fold(name).equals(RULE)))
        .toList();
  }

  static double rule(double enrolment, int cap) {
    return enrolment / Math.ceil(enrolment / cap);
  }

  Table withRule(Table table) {
    return enrolment.isEmpty()
        ? table
        : table.with(
            Column.ofNumbers(
                RULE,
                Vectors.map(ModelSample.numbers(table, enrolment), pupils -> rule(pupils, cap))));
  }

  @Override
  public Map<String, Table> run(StageContext context) {
    Table table = withRule(context.input(Sample.DATA));
    Estimates rows = regression.estimate(table, context::warn);
    if (!enrolment.isEmpty()) {
      ModelSample sample =
          ModelSample.of(table, regression.formula().columns(), regression.survey(), warning -> {});
      Table used = sample.table();
      double[] weights = sample.weights();
      double[] sizes = regression.formula().endogenous().get(0).values(used);
      Levels levels = Levels.of(used.column(enrolment));
      int[][] members = levels.groups().members();
      IntStream.range(0, members.length)
          .forEach(
              k ->
                  rows.put(
                          ACTUAL,
                          levels.names().get(k),
                          Vectors.mean(
                              Vectors.take(sizes, members[k]), Vectors.take(weights, members[k])))
                      .put(PREDICTED, levels.names().get(k), used.numbers(RULE)[members[k][0]]));
    }
    return Map.of(Estimates.TABLE, rows.toTable());
  }
}
