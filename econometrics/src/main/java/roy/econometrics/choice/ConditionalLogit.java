package roy.econometrics.choice;
import java.util.Collections;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import java.util.stream.IntStream;
import java.util.List;
import roy.econometrics.optimize.Objective;
import roy.econometrics.linalg.Vectors;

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
   */
  public record Block(Columns x, int[] alternatives, int[] parameters) {}

  private final int parameters;
  private final List<Block> blocks;
  private final Columns offsets;

  /** Takes an offset for each alternative. */
  public ConditionalLogit(int parameters, List<Block> blocks, Columns offsets) {
    this.parameters = parameters;
    this.blocks = List.copyOf(blocks);
    this.offsets = offsets;
  }

  /** The first alternative is the base, and each other has its own coefficients, in turn. */
  public static ConditionalLogit multinomial(Columns x, int alternatives) {
    return new ConditionalLogit(
        (alternatives - 1) * x.width(),
        IntStream.range(1, alternatives)
            .mapToObj(a -> new Block(x, new int[] {a}, IntStream.range((a - 1) * x.width(), a * x.width()).toArray()))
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
      return Objective.Point.of(value, () -> probabilities.gradient(shares, weights), () -> probabilities.information(weights));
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
      logs = offsets.list().stream().map(double[]::clone).toArray(double[][]::new);
      for (Block block : blocks) {
        double[] part = block.x().times(Vectors.take(coefficients, block.parameters()));
        IntStream.of(block.alternatives()).forEach(a -> Vectors.addTo(logs[a], 1, part));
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
      double[] gradient = new double[parameters];
      for (Block block : blocks) {
        double[] part = block.x().transposeTimes(Vectors.product(weights, surprise(block, shares)));
        for (int j = 0; j < part.length; j++) {
          gradient[block.parameters()[j]] += part[j];
        }
      }
      return gradient;
    }

    /** Each row's derivatives, by parameter. */
    public Columns scores(Columns shares) {
      double[][] scores = new double[parameters][offsets.rows()];
      for (Block block : blocks) {
        double[] surprise = surprise(block, shares);
        for (int j = 0; j < block.parameters().length; j++) {
          Vectors.addProduct(scores[block.parameters()[j]], surprise, block.x().get(j));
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

    private double[] total(IntStream alternatives) {
      double[] sum = new double[offsets.rows()];
      alternatives.forEach(a -> Vectors.addTo(sum, 1, values[a]));
      return sum;
    }

    public double[][] information(double[] weights) {
      double[][] information = new double[parameters][parameters];
      List<double[]> totals = blocks.stream().map(block -> total(IntStream.of(block.alternatives()))).toList();
      for (int b = 0; b < blocks.size(); b++) {
        for (int c = 0; c <= b; c++) {
          Block one = blocks.get(b);
          Block other = blocks.get(c);
          double[] covariance = total(IntStream.of(one.alternatives()).filter(a -> IntStream.of(other.alternatives()).anyMatch(o -> o == a)));
          Vectors.addTo(covariance, -1, Vectors.product(totals.get(b), totals.get(c)));
          double[] both = Vectors.product(covariance, weights);
          double[][] part = one.x().equals(other.x()) ? one.x().gram(both) : one.x().cross(both, other.x());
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
