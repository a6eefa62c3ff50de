package roy.stages.estimates;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.data.Table;
import roy.data.TableBuilder;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** The covariances of estimates, in blocks. Between two blocks they are unknown. */
public final class Covariances {
  /** A row for each pair within a block. */
  public static final String TABLE = "covariance";

  /** Of each block. The table grows with the square. */
  public static final int MOST_TERMS = 250;

  /** Replicates make estimates by the thousand, so the matrix waits until it is stored. */
  private record Block(List<Key> keys, ToDoubleBiFunction<Integer, Integer> covariance) {}

  private final List<Block> blocks = new ArrayList<>();

  public void add(List<Key> keys, double[][] matrix) {
    blocks.add(new Block(keys, (i, j) -> matrix[i][j]));
  }

  /** From each estimate's draws, of which some may be missing. */
  public void addDraws(List<Key> keys, Function<Key, double[]> draws) {
    addDeviations(keys, key -> deviations(draws.apply(key)));
  }

  /** From lists whose products sum to the covariances. */
  public void addDeviations(List<Key> keys, Function<Key, double[]> deviations) {
    Map<Integer, double[]> known = new HashMap<>();
    IntFunction<double[]> scaled =
        j -> known.computeIfAbsent(j, unseen -> deviations.apply(keys.get(j)));
    blocks.add(new Block(keys, (i, j) -> Vectors.dot(scaled.apply(i), scaled.apply(j))));
  }

  /** Their squares sum to the variance of the draws. A missing draw gets a zero. */
  public static double[] deviations(double[] draws) {
    double[] present = Arrays.stream(draws).filter(Double::isFinite).toArray();
    double mean = Vectors.sum(present) / present.length;
    return Vectors.map(
        draws, draw -> Double.isFinite(draw) ? (draw - mean) / Math.sqrt(present.length - 1) : 0);
  }

  void addAll(Covariances others) {
    blocks.addAll(others.blocks);
  }

  /** Leaves out the points of curves, and estimates without a variance. */
  public Table toTable() {
    TableBuilder rows =
        new TableBuilder()
            .texts("group", "term", "other_group", "other_term")
            .numbers("covariance");
    for (Block block : blocks) {
      int[] kept =
          IntStream.range(0, block.keys().size())
              .filter(
                  j ->
                      !block.keys().get(j).group().contains(".")
                          && !Estimates.isCurvePoint(block.keys().get(j).term())
                          && block.covariance().applyAsDouble(j, j) > 0)
              .limit(MOST_TERMS)
              .toArray();
      for (int a = 0; a < kept.length; a++) {
        for (int b = a; b < kept.length; b++) {
          Key one = block.keys().get(kept[a]);
          Key other = block.keys().get(kept[b]);
          rows.row(
              one.group(),
              one.term(),
              other.group(),
              other.term(),
              block.covariance().applyAsDouble(kept[a], kept[b]));
        }
      }
    }
    return rows.build();
  }

  private static Key key(Table table, String prefix, int row) {
    return new Key(table.text(prefix + "group", row), table.text(prefix + "term", row));
  }

  /**
   * Of several stages' tables, the rows that go with the standard errors which the estimates have
   * in the end.
   */
  public static Table current(List<Table> tables, Estimates estimates) {
    List<Table> parts = new ArrayList<>(List.of(new Covariances().toTable()));
    Set<Key> taken = new HashSet<>();
    for (int k = tables.size() - 1; k >= 0; k--) {
      Table table = tables.get(k);
      Set<Key> own = new HashSet<>();
      for (int row = 0; row < table.rows(); row++) {
        Key key = key(table, "", row);
        if (key.equals(key(table, "other_", row))
            && Math.abs(
                    Math.sqrt(table.numbers("covariance")[row]) / estimates.get(key).error() - 1)
                < 0.02
            && taken.add(key)) {
          own.add(key);
        }
      }
      parts.add(
          table.filter(
              row -> own.contains(key(table, "", row)) && own.contains(key(table, "other_", row))));
    }
    return Table.concat(parts);
  }

  /** NaN where the table lacks a pair. */
  public static double[][] correlations(Table table, List<Key> keys) {
    double[][] matrix =
        Stream.generate(() -> Vectors.constant(keys.size(), Double.NaN))
            .limit(keys.size())
            .toArray(double[][]::new);
    for (int row = 0; row < table.rows(); row++) {
      int i = keys.indexOf(key(table, "", row));
      int j = keys.indexOf(key(table, "other_", row));
      if (i >= 0 && j >= 0) {
        matrix[i][j] = table.numbers("covariance")[row];
        matrix[j][i] = matrix[i][j];
      }
    }
    return correlations(matrix);
  }

  public static double[][] correlations(double[][] covariance) {
    double[] errors = Matrices.standardErrors(covariance);
    return IntStream.range(0, errors.length)
        .mapToObj(
            i ->
                Vectors.generate(
                    errors.length, j -> i == j ? 1 : covariance[i][j] / (errors[i] * errors[j])))
        .toArray(double[][]::new);
  }
}
