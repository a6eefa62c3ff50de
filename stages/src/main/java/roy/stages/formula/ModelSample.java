package roy.stages.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Column;
import roy.data.DataException;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * The rows that a model is estimated on: those with all its columns present and a positive weight.
 *
 * @param rows their places in the sample
 */
public record ModelSample(Table table, int[] rows, SurveyDesign survey) {
  /** With fewer clusters, tests reject too often (Cameron and Miller 2015, section VI). */
  private static final int FEW_CLUSTERS = 40;

  public static ModelSample of(
      Table sample, List<String> columns, SurveyDesign survey, Consumer<String> warnings) {
    BitSet dropped = new BitSet();
    List<String> counts = new ArrayList<>();
    for (String name :
        Table.distinctNames(Stream.concat(columns.stream(), survey.columns().stream()).toList())) {
      Column column = sample.column(name);
      if (column.missingCount() > 0) {
        counts.add(name + " " + Numbers.count(column.missingCount()));
        IntStream.range(0, sample.rows()).filter(column::isMissing).forEach(dropped::set);
      }
    }
    if (dropped.cardinality() == sample.rows()) {
      throw new DataException(
          "No row has all the columns of the model%s.",
          counts.isEmpty()
              ? ": the sample is empty"
              : " (missing: " + String.join(", ", counts) + ")");
    }
    if (!dropped.isEmpty()) {
      warnings.accept(
          Numbers.count(dropped.cardinality())
              + " of "
              + Numbers.count(sample.rows(), "row")
              + " dropped for missing values ("
              + String.join(", ", counts)
              + ").");
    }
    int[] all = new int[sample.rows()];
    for (int row = 0; row < all.length; row++) {
      all[row] = row;
    }
    ModelSample complete =
        new ModelSample(sample, all, survey)
            .take(
                dropped.isEmpty()
                    ? all
                    : IntStream.of(all).filter(row -> !dropped.get(row)).toArray());
    return survey.weights().isEmpty() ? complete : complete.withPositiveWeights(warnings);
  }

  private ModelSample withPositiveWeights(Consumer<String> warnings) {
    double[] weights = weights();
    int[] bad = Vectors.where(weights, weight -> !(weight >= 0 && Double.isFinite(weight)));
    if (bad.length > 0) {
      throw new DataException(
          "The weight %s is negative or infinite in %s, such as %s. If that is a missing code, list it under the source's missing.",
          survey.weights(), Numbers.count(bad.length, "row"), Numbers.exact(weights[bad[0]]));
    }
    int[] positive = Vectors.where(weights, weight -> weight > 0);
    if (positive.length == 0) {
      throw new DataException("The weight %s is zero in every row.", survey.weights());
    }
    if (positive.length < weights.length) {
      warnings.accept(
          Numbers.count(weights.length - positive.length, "row")
              + " dropped for a weight of zero.");
    }
    return take(positive);
  }

  /** Some of its rows, given in ascending order. */
  public ModelSample take(int[] kept) {
    return kept.length == rows.length
        ? this
        : new ModelSample(table.take(kept), IntStream.of(kept).map(i -> rows[i]).toArray(), survey);
  }

  public double[] weights() {
    return survey.weights().isEmpty()
        ? Vectors.constant(rows.length, 1)
        : new Expr.Variable(survey.weights()).values(table);
  }

  /** The cells that some columns form together. */
  public Groups groups(List<String> columns) {
    return columns.stream()
        .map(this::groupsOf)
        .reduce(Groups::cross)
        .orElseGet(() -> Groups.singletons(rows.length));
  }

  private Groups groupsOf(String name) {
    Column column = table.column(name);
    return column.isText() ? Groups.by(rows.length, column::text) : Groups.of(column.numbers());
  }

  public List<Groups> clusters(Consumer<String> warnings) {
    List<Groups> clusters = new ArrayList<>();
    for (String column : survey.cluster()) {
      Groups groups = groups(List.of(column));
      if (groups.count() < 2) {
        throw new DataException(
            "The cluster column %s has one value, so there are no clustered standard errors.",
            column);
      }
      if (groups.count() < FEW_CLUSTERS) {
        warnings.accept(
            "Few clusters: "
                + column
                + " has only "
                + groups.count()
                + ", so standard errors are likely too small.");
      }
      clusters.add(groups);
    }
    return clusters;
  }

  /** A column that must hold numbers. */
  public static double[] numbers(Table table, String column) {
    return new Expr.Variable(column).values(table);
  }

  /** The same rows, with other columns. */
  public ModelSample over(Table other) {
    return new ModelSample(other, rows, survey);
  }

  /** Refuses values other than 0 and 1. */
  public static double[] dummy(String name, double[] values) {
    int[] others = Vectors.where(values, value -> value != 0 && value != 1);
    if (others.length > 0) {
      throw new DataException(
          "%s must be 0 or 1, but is %s in %s. Recode it in the sample's SQL.",
          name,
          Double.isNaN(values[others[0]]) ? "missing" : Numbers.exact(values[others[0]]),
          others.length == 1 ? "1 row" : "some rows");
    }
    return values;
  }
}
