package roy.stages.inputs;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.stages.disclosure.Aggregates;
import roy.stages.disclosure.People;
import roy.stages.estimates.Estimates;
import roy.stages.formula.ModelSample;

/** Counts the people behind a lottery's estimates, arm by arm. */
record LotteryCells(FitLottery fit) implements Aggregates.Counter {
  @Override
  public Estimates count(Table data, People people, Estimates estimates) {
    int[] rows = ModelSample.of(data, fit.required(), fit.survey(), message -> {}).rows();
    List<int[]> arms =
        Stream.of(Groups.by(rows.length, k -> data.text(fit.offer(), rows[k])).members())
            .map(own -> IntStream.of(own).map(k -> rows[k]).toArray())
            .toList();
    ToIntFunction<Column> fewest =
        column -> arms.stream().mapToInt(arm -> people.behindMean(column, arm)).min().orElse(0);
    Estimates counts = new Estimates();
    estimates.forEach(
        (group, term, estimate) -> {
          if (!group.matches("fit|tests") && data.has(term)) {
            Column column = data.column(term);
            int behind = fewest.applyAsInt(column);
            if (group.matches("(first_stage|complier_control_mean).*")) {
              behind = Math.min(behind, fewest.applyAsInt(data.column(fit.treatment())));
            } else if (group.matches("(attrition|trimmed).*")) {
              Column missing =
                  Column.ofNumbers(
                      term, Vectors.map(column.numbers(), value -> Double.isNaN(value) ? 1 : 0));
              behind = Math.min(behind, fewest.applyAsInt(missing));
              behind =
                  group.startsWith("trimmed") ? Math.min(behind, trimmed(missing, arms)) : behind;
            }
            counts.put(group, term, behind);
          }
        });
    return counts;
  }

  /** A bound and the mean give the mean of the rows that are trimmed. */
  private static int trimmed(Column missing, List<int[]> arms) {
    double[] shares =
        arms.stream()
            .mapToDouble(arm -> Vectors.sum(Vectors.take(missing.numbers(), arm)) / arm.length)
            .sorted()
            .toArray();
    return (int)
        (Vectors.min(Vectors.generate(shares.length - 1, k -> shares[k + 1] - shares[k]))
            * arms.stream().mapToInt(arm -> arm.length).min().orElse(0));
  }
}
