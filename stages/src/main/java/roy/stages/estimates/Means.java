package roy.stages.estimates;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;

/** Running means by group and term, which blocks of a simulation keep apart and then add up. */
public final class Means {
  /** The count, the sum, and the sum of squares. */
  private final Map<List<String>, double[]> sums = new LinkedHashMap<>();

  private double[] cell(String group, String term) {
    return sums.computeIfAbsent(List.of(group, term), key -> new double[3]);
  }

  /** A missing value is passed over. */
  public void add(String group, String term, double value) {
    add(group, term, value, 1);
  }

  /** As if so many had that value. */
  public void add(String group, String term, double value, double count) {
    if (!Double.isNaN(value)) {
      Vectors.addTo(cell(group, term), count, new double[] {1, value, value * value});
    }
  }

  public void add(String group, String term, boolean holds) {
    add(group, term, holds ? 1 : 0);
  }

  /** Rows of the same group and term are added up, in their order. */
  public static Means from(Table table) {
    Means means = new Means();
    Columns values =
        Columns.of(table.numbers("count"), table.numbers("sum"), table.numbers("squares"));
    for (int r = 0; r < table.rows(); r++) {
      int row = r;
      Vectors.addTo(
          means.cell(table.text("group", row), table.text("term", row)),
          1,
          Vectors.generate(3, j -> values.get(j)[row]));
    }
    return means;
  }

  public double count(String group, String term) {
    return sums.getOrDefault(List.of(group, term), new double[3])[0];
  }

  /** NaN without any value. */
  public double mean(String group, String term) {
    return sums.getOrDefault(List.of(group, term), new double[3])[1] / count(group, term);
  }

  public double deviation(String group, String term) {
    double[] own = sums.getOrDefault(List.of(group, term), new double[3]);
    return own[0] < 2
        ? Double.NaN
        : Math.sqrt(Math.max(0, own[2] - own[1] * own[1] / own[0]) / (own[0] - 1));
  }

  /** The means, with a prefix before each group's name. */
  public Estimates estimates(String prefix) {
    Estimates estimates = new Estimates();
    sums.forEach((key, own) -> estimates.put(prefix + key.get(0), key.get(1), own[1] / own[0]));
    return estimates;
  }

  public Table toTable() {
    TableBuilder rows =
        new TableBuilder().texts("group", "term").numbers("count", "sum", "squares");
    sums.forEach((key, own) -> rows.row(key.get(0), key.get(1), own[0], own[1], own[2]));
    return rows.build();
  }
}
