package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.NormalTable;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * The likelihood of what is seen, with the factors integrated out. Given their components and the
 * continuous variables they are normal, so one discrete variable is a probit in closed form.
 * Several take Gauss-Hermite quadrature.
 */
public final class FactorLikelihood {
  /** Points in each dimension, by the number of factors. */
  private static final int[] POINTS = {1, 31, 11, 5, 4, 3};

  private final FactorModel model;
  private final List<Block> blocks;

  public FactorLikelihood(FactorModel model, FactorData data) {
    this.model = model;
    this.blocks = Block.of(model, data);
  }

  /** Whether it needs quadrature, and so is slow. */
  public boolean isIntegrated() {
    return blocks.stream().anyMatch(block -> equations(block, true).length > 1);
  }

  public double log(FactorParameters parameters) {
    return Vectors.sum(blocks.stream().mapToDouble(block -> log(block, parameters)).toArray());
  }

  private int[] equations(Block block, boolean binary) {
    return IntStream.of(block.equations)
        .filter(e -> model.equation(e).binary() == binary)
        .toArray();
  }

  private double log(Block block, FactorParameters parameters) {
    int[] continuous = equations(block, false);
    double sum = 0;
    for (int e : continuous) {
      double[] residuals =
          Vectors.plus(block.responses[e], -1, parameters.explained(e, block.covariates));
      sum -=
          0.5 * Vectors.dot(residuals, residuals) / parameters.variances[e]
              + block.size()
                  * (StandardNormal.LOG_ROOT_TWO_PI
                      + 0.5 * Elementary.log(parameters.variances[e]));
    }
    double[][] information = FactorPosterior.information(parameters, continuous);
    double[][] signals = FactorPosterior.signals(parameters, block, continuous);
    List<Discrete> discrete =
        IntStream.of(equations(block, true)).mapToObj(e -> discrete(block, e, parameters)).toList();
    int factors = signals.length;
    Quadrature rule =
        Quadrature.normal(
            discrete.size() > 1 ? factors : 0, POINTS[Math.min(factors, POINTS.length - 1)]);
    double[][] terms = new double[block.size()][model.combinations()];
    double[] u = new double[factors];
    for (int c = 0; c < model.combinations(); c++) {
      FactorPosterior posterior = new FactorPosterior(information, parameters.factors, c);
      double constant = Elementary.log(posterior.weight) + posterior.logConstant;
      double[][] loadings =
          discrete.stream()
              .map(d -> Matrices.times(posterior.root, d.loadings()))
              .toArray(double[][]::new);
      double[][] shifts =
          Stream.of(loadings)
              .map(own -> Matrices.times(rule.nodes(), loadings.length > 1 ? own : new double[0]))
              .toArray(double[][]::new);
      for (int i = 0; i < block.size(); i++) {
        posterior.whiten(signals, i, u);
        terms[i][c] =
            constant
                + Vectors.dot(u, u) / 2
                + Elementary.log(
                    Math.max(
                        Double.MIN_NORMAL, probability(discrete, loadings, u, i, rule, shifts)));
      }
    }
    return sum + Vectors.sum(Stream.of(terms).mapToDouble(Elementary::softmax).toArray());
  }

  /** The limits within which each person's factors and shock must fall. */
  private record Discrete(double[] loadings, double[] low, double[] high) {}

  private Discrete discrete(Block block, int e, FactorParameters parameters) {
    double[] explained = parameters.explained(e, block.covariates);
    double[][] limits =
        e == model.index()
            ? Arrays.copyOfRange(parameters.limits(block.covariates), block.level, block.level + 2)
            : new double[][] {
              Vectors.map(block.seen[e], seen -> seen == 1 ? 0 : Double.NEGATIVE_INFINITY),
              Vectors.map(block.seen[e], seen -> seen == 1 ? Double.POSITIVE_INFINITY : 0)
            };
    return new Discrete(
        parameters.loadings(e),
        Vectors.plus(limits[0], -1, explained),
        Vectors.plus(limits[1], -1, explained));
  }

  /** {@code shifts} has what each node adds to each discrete variable's index. */
  private static double probability(
      List<Discrete> discrete,
      double[][] loadings,
      double[] u,
      int person,
      Quadrature rule,
      double[][] shifts) {
    double[] products = rule.weights().clone();
    for (int d = 0; d < loadings.length; d++) {
      double mean = Vectors.dot(loadings[d], u);
      double low = discrete.get(d).low()[person] - mean;
      double high = discrete.get(d).high()[person] - mean;
      if (loadings.length == 1) {
        double deviation = Math.sqrt(1 + Vectors.dot(loadings[d], loadings[d]));
        return StandardNormal.between(low / deviation, high / deviation);
      }
      for (int node = 0; node < products.length; node++) {
        products[node] *= between(low - shifts[d][node], high - shifts[d][node]);
      }
    }
    return Vectors.sum(products);
  }

  /** From the table, whose lower tail is the accurate one. */
  private static double between(double low, double high) {
    return low == Double.NEGATIVE_INFINITY
        ? NormalTable.cdf(high)
        : high == Double.POSITIVE_INFINITY
            ? NormalTable.cdf(-low)
            : NormalTable.cdf(high) - NormalTable.cdf(low);
  }
}
