package roy.econometrics.factor;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * People drawn from the model: what would be seen of them, and what would not.
 *
 * @param factors by factor and person, less their means, and {@code components} likewise
 */
public record Simulation(FactorData data, double[][] factors, int[][] components) {
  public static Simulation draw(
      FactorParameters parameters, Columns covariates, RandomStream random) {
    FactorModel model = parameters.model();
    int people = covariates.rows();
    double[][] factors = new double[model.factors().size()][people];
    int[][] components = new int[factors.length][people];
    for (int k = 0; k < factors.length; k++) {
      NormalMixture mixture = parameters.factor(k);
      for (int i = 0; i < people; i++) {
        int j = Variates.category(random, mixture.weights());
        components[k][i] = j;
        factors[k][i] =
            mixture.means()[j] + Math.sqrt(mixture.variances()[j]) * Variates.normal(random);
      }
    }
    IntFunction<double[]> response =
        e -> {
          double[] sum =
              Vectors.plus(
                  parameters.explained(e, covariates),
                  1,
                  Columns.of(factors).times(parameters.loadings(e)));
          return Vectors.plus(
              sum, Math.sqrt(parameters.variance(e)), Variates.normals(random, people));
        };
    int[] levels =
        model.index() < 0
            ? new int[people]
            : levels(response.apply(model.index()), parameters.limits(covariates));
    double[][] values = new double[model.variables()][people];
    for (int e = 0; e < model.equations().size(); e++) {
      if (e != model.index()) {
        record(parameters, e, response.apply(e), i -> levels[i], values);
      }
    }
    return new Simulation(new FactorData(covariates, values, levels), factors, components);
  }

  /**
   * What is seen of a sample drawn on schooling, in which each row keeps its covariates.
   *
   * @param chances by level, in proportion to that of being sampled
   */
  public static FactorData drawOnSchooling(
      FactorParameters parameters, Columns covariates, double[] chances, RandomStream random) {
    double[][] values = new double[parameters.model().variables()][covariates.rows()];
    int[] levels = new int[covariates.rows()];
    double most = Vectors.max(chances);
    for (int[] open = IntStream.range(0, levels.length).toArray(); open.length > 0; ) {
      FactorData drawn = draw(parameters, covariates.take(open), random).data();
      IntStream.Builder again = IntStream.builder();
      for (int j = 0; j < open.length; j++) {
        levels[open[j]] = drawn.levels()[j];
        for (int v = 0; v < values.length; v++) {
          values[v][open[j]] = drawn.values()[v][j];
        }
        if (most * random.uniform() > chances[drawn.levels()[j]]) {
          again.add(open[j]);
        }
      }
      open = again.build().toArray();
    }
    return new FactorData(covariates, values, levels);
  }

  /** Writes an equation's responses into the values of those to whom it applies. */
  static void record(
      FactorParameters parameters,
      int e,
      double[] responses,
      IntUnaryOperator level,
      double[][] values) {
    Equation equation = parameters.model().equation(e);
    for (int i = 0; i < responses.length; i++) {
      if (equation.domain().holds(level.applyAsInt(i), values, i)) {
        values[equation.variable()][i] =
            equation.response().shown(responses[i], parameters.cuts[e]);
      }
    }
  }

  static int[] levels(double[] index, double[][] limits) {
    Choice.requireOrdered(limits);
    int[] levels = new int[index.length];
    for (int s = 1; s < limits.length - 1; s++) {
      for (int i = 0; i < index.length; i++) {
        levels[i] += index[i] > limits[s][i] ? 1 : 0;
      }
    }
    return levels;
  }
}
