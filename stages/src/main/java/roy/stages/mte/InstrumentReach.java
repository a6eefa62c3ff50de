package roy.stages.mte;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.mte.MteModel;
import roy.stages.estimates.Estimates;
import roy.stages.formula.Design;

/**
 * The propensities that the instruments reach when X is held fixed: the paper's Figure 7. X is the
 * mean over the people round a quartile of X(δ1 − δ0), and an instrument takes the values that they
 * have.
 */
final class InstrumentReach {
  static final List<Integer> PERCENTILES = List.of(25, 75);

  /** The term under which all instruments vary together. */
  static final String ALL = "(all)";

  /** The paper takes a percentile on either side, which in a small sample is too few people. */
  private static final int FEWEST = 30;

  private InstrumentReach() {}

  /**
   * Adds, for each percentile, the gain there and each instrument's lowest and highest propensity.
   *
   * @param rows the rows of the design that {@code gain} belongs to
   */
  static void put(Estimates numbers, MteDesign design, MteModel model, int[] rows, double[] gain) {
    double reach = Math.min(0.25, Math.max(0.01, FEWEST / (2.0 * rows.length)));
    List<String> instruments = design.equations.instruments();
    for (int percentile : PERCENTILES) {
      double low = Quantiles.of(gain, percentile / 100.0 - reach);
      double high = Quantiles.of(gain, percentile / 100.0 + reach);
      int[] near = Vectors.where(gain, g -> g >= low && g <= high);
      int[] inDesign = IntStream.of(near).map(i -> rows[i]).toArray();
      double[] weights = Vectors.take(design.sample.weights(), inDesign);
      Table people = design.rows.table().take(inDesign);
      double absorbed =
          design.sample.choiceTerms().effects().isEmpty()
              ? 0
              : Vectors.mean(
                  Vectors.plus(
                      Vectors.take(design.sample.zTimes(model.choice()), inDesign),
                      -1,
                      design.z.evaluate(people).times(model.choice())),
                  weights);
      Table typical =
          Table.of(
              people.columns().stream()
                  .map(column -> typical(column, people, weights, design.z))
                  .toList());
      numbers.put(
          "gain_at", Integer.toString(percentile), Vectors.mean(Vectors.take(gain, near), weights));
      for (String varied :
          Stream.concat(
                  instruments.size() > 1 ? instruments.stream() : Stream.empty(), Stream.of(ALL))
              .toList()) {
        Table table = typical;
        for (String column : varied.equals(ALL) ? instruments : List.of(varied)) {
          table = table.with(people.column(column));
        }
        double[] p =
            model
                .link()
                .probabilities(
                    Vectors.map(
                        design.z.evaluate(table).times(model.choice()), index -> index + absorbed));
        numbers
            .put("reach_low" + percentile, varied, Vectors.min(p))
            .put("reach_high" + percentile, varied, Vectors.max(p));
      }
    }
  }

  /**
   * The column held at its mean, or where the choice equation jumps with it, at its commonest
   * value.
   */
  private static Column typical(Column column, Table people, double[] weights, Design choice) {
    if (!column.isText() && choice.slopes(people, column.name()).isPresent()) {
      return Column.ofNumbers(
          column.name(), Vectors.constant(column.size(), Vectors.mean(column.numbers(), weights)));
    }
    Groups values = Groups.by(column.size(), column::text);
    double[] totals = Vectors.take(values.sums(weights), values.codes());
    double most = Vectors.max(totals);
    int[] rows = new int[column.size()];
    Arrays.fill(rows, Vectors.where(totals, total -> total == most)[0]);
    return column.take(rows);
  }
}
