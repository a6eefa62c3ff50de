package roy.econometrics.choice;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Objective;

/**
 * The logit over several alternatives (McFadden 1974). Each index is an offset plus some blocks of
 * regressors. A block may enter several alternatives, and blocks may share parameters, so this is
 * also the multinomial logit.
 */
public final class ConditionalLogit {
  /**
   * Regressors that add the same amount to each of some alternatives.
   *
   * @param parameters the place of each column's coefficient
   * @param rows for each row of the logit its row of x, or none if they are the same
   */
  public record Block(Columns x, int[] alternatives, int[] parameters, int[] rows) {
    public Block(Columns x, int[] alternatives, int[] parameters) {
      this(x, alternatives, parameters, new int[0]);
    }

    private double[] spread(double[] own) {
      return rows.length == 0 ? own : Vectors.take(own, rows);
    }

    private double[] gather(double[] all) {
      return rows.length == 0 ? all : new Groups(rows, x.rows()).sums(all);
    }

    /** X'WZ over the rows of the logit. */
    private double[][] cross(double[] weights, Block other) {
      if (rows == other.rows || rows.length + other.rows.length == 0) {
        return x.equals(other.x) ? x.gram(gather(weights)) : x.cross(gather(weights), other.x);
      }
      return rows.length == 0
          ? Matrices.transpose(other.cross(weights, this))
          : x.cross(
              Vectors.constant(x.rows(), 1),
              Columns.of(
                  x.rows(),
                  other.x.list().stream()
                      .map(z -> gather(Vectors.product(weights, other.spread(z))))
                      .toList()));
    }
  }

  private final int parameters;
  private final List<Block> blocks;
  private final List<List<Block>> byRegressors;
  private final Columns offsets;

  /** Takes an offset for each alternative. */
  public ConditionalLogit(int parameters, List<Block> blocks, Columns offsets) {
    this.parameters = parameters;
    this.blocks = List.copyOf(blocks);
    this.offsets = offsets;
    byRegressors =
        List.copyOf(
            blocks.stream()
                .collect(Collectors.groupingBy(Block::x, LinkedHashMap::new, Collectors.toList()))
                .values());
  }

  /** The first alternative is the base, and each other has its own coefficients, in turn. */
  public static ConditionalLogit multinomial(Columns x, int alternatives) {
    return new ConditionalLogit(
        (alternatives - 1) * x.width(),
        IntStream.range(1, alternatives)
            .mapToObj(
                a ->
                    new Block(
                        x,
                        new int[] {a},
                        IntStream.range((a - 1) * x.width(), a * x.width()).toArray()))
            .toList(),
        noOffsets(x.rows(), alternatives));
  }

  public static Columns noOffsets(int rows, int alternatives) {
    return Columns.of(rows, Collections.nCopies(alternatives, new double[rows]));
  }

  /** A column of zeros and ones for each alternative. */
  public static Columns shares(int[] chosen, int alternatives) {
    double[][] shares = new double[alternatives][chosen.length];
    for (int row = 0; row < chosen.length; row++) {
      shares[chosen[row]][row] = 1;
    }
    return Columns.of(shares);
  }

  /**
   * The weighted log-likelihood.
   *
   * @param shares by alternative, how much of each row chose it
   */
  public Objective likelihood(Columns shares, double[] weights) {
    return at -> {
      Probabilities probabilities = at(at);
      double value = Vectors.dot(weights, probabilities.logLikelihoods(shares));
      return Objective.Point.of(
          value,
          () -> probabilities.gradient(shares, weights),
          () -> probabilities.information(weights));
    };
  }

  public Probabilities at(double[] coefficients) {
    return new Probabilities(coefficients);
  }

  /** The model at some coefficients. */
  public final class Probabilities {
    private final double[][] logs;
    private final double[][] values;

    private Probabilities(double[] coefficients) {
      int rows = offsets.rows();
      List<double[]> parts =
          blocks.stream()
              .map(
                  block ->
                      block.spread(block.x().times(Vectors.take(coefficients, block.parameters()))))
              .toList();
      logs = new double[offsets.width()][rows];
      for (int alternative = 0; alternative < logs.length; alternative++) {
        int a = alternative;
        double[][] own =
            Stream.concat(
                    Stream.of(offsets.get(a)),
                    IntStream.range(0, parts.size())
                        .filter(
                            b -> IntStream.of(blocks.get(b).alternatives()).anyMatch(o -> o == a))
                        .mapToObj(parts::get))
                .toArray(double[][]::new);
        Vectors.combine(logs[a], Vectors.constant(own.length, 1), own);
      }
      double[] largest = logs[0].clone();
      for (double[] index : logs) {
        for (int i = 0; i < rows; i++) {
          largest[i] = Math.max(largest[i], index[i]);
        }
      }
      values = new double[logs.length][];
      double[] sum = new double[rows];
      for (int a = 0; a < logs.length; a++) {
        Vectors.addTo(logs[a], -1, largest);
        values[a] = Elementary.exp(logs[a]);
        Vectors.addTo(sum, 1, values[a]);
      }
      double[] logSum = Elementary.log(sum);
      for (int a = 0; a < logs.length; a++) {
        Vectors.addTo(logs[a], -1, logSum);
        double[] own = values[a];
        for (int i = 0; i < rows; i++) {
          own[i] /= sum[i];
        }
      }
    }

    /** By alternative. */
    public Columns values() {
      return Columns.of(values);
    }

    /** By row. */
    public double[] logLikelihoods(Columns shares) {
      double[] sum = new double[offsets.rows()];
      for (int a = 0; a < logs.length; a++) {
        Vectors.addProduct(sum, shares.get(a), logs[a]);
      }
      return sum;
    }

    public double[] gradient(Columns shares, double[] weights) {
      double[][] surprises = new double[values.length][offsets.rows()];
      for (int a = 0; a < values.length; a++) {
        weigh(surprises[a], weights, shares.get(a), values[a]);
      }
      double[] gradient = new double[parameters];
      Map<List<Integer>, double[]> totals = new HashMap<>();
      // Blocks with the same regressors take one pass over them.
      for (List<Block> alike : byRegressors) {
        Columns x = alike.get(0).x();
        double[][] parts =
            x.cross(
                Vectors.constant(x.rows(), 1),
                Columns.of(
                    x.rows(),
                    alike.stream()
                        .map(
                            block ->
                                block.gather(
                                    totals.computeIfAbsent(
                                        IntStream.of(block.alternatives()).boxed().toList(),
                                        same -> sum(surprises, block.alternatives()))))
                        .toList()));
        for (int j = 0; j < parts.length; j++) {
          for (int b = 0; b < alike.size(); b++) {
            gradient[alike.get(b).parameters()[j]] += parts[j][b];
          }
        }
      }
      return gradient;
    }

    private static void weigh(double[] target, double[] weights, double[] shares, double[] values) {
      for (int i = 0; i < target.length; i++) {
        target[i] = weights[i] * (shares[i] - values[i]);
      }
    }

    private double[] sum(double[][] byAlternative, int[] alternatives) {
      if (alternatives.length == 1) {
        return byAlternative[alternatives[0]];
      }
      double[] sum = new double[offsets.rows()];
      Vectors.combine(
          sum,
          Vectors.constant(alternatives.length, 1),
          IntStream.of(alternatives).mapToObj(a -> byAlternative[a]).toArray(double[][]::new));
      return sum;
    }

    /** Each row's derivatives, by parameter. */
    public Columns scores(Columns shares) {
      double[][] scores = new double[parameters][offsets.rows()];
      for (Block block : blocks) {
        double[] surprise = surprise(block, shares);
        for (int j = 0; j < block.parameters().length; j++) {
          Vectors.addProduct(
              scores[block.parameters()[j]], surprise, block.spread(block.x().get(j)));
        }
      }
      return Columns.of(scores);
    }

    private double[] surprise(Block block, Columns shares) {
      double[] surprise = new double[offsets.rows()];
      for (int a : block.alternatives()) {
        Vectors.addTo(surprise, 1, shares.get(a));
        Vectors.addTo(surprise, -1, values[a]);
      }
      return surprise;
    }

    public double[][] information(double[] weights) {
      double[][] information = new double[parameters][parameters];
      double[] both = new double[weights.length];
      List<double[]> totals =
          blocks.stream().map(block -> sum(values, block.alternatives())).toList();
      for (int b = 0; b < blocks.size(); b++) {
        for (int c = 0; c <= b; c++) {
          Block one = blocks.get(b);
          Block other = blocks.get(c);
          double[] shared =
              sum(
                  values,
                  IntStream.of(one.alternatives())
                      .filter(a -> IntStream.of(other.alternatives()).anyMatch(o -> o == a))
                      .toArray());
          weigh(both, weights, shared, Vectors.product(totals.get(b), totals.get(c)));
          double[][] part = one.cross(both, other);
          for (int j = 0; j < part.length; j++) {
            for (int k = 0; k < part[j].length; k++) {
              information[one.parameters()[j]][other.parameters()[k]] += part[j][k];
              information[other.parameters()[k]][one.parameters()[j]] += b == c ? 0 : part[j][k];
            }
          }
        }
      }
      return information;
    }
  }
}
