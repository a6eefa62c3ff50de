package roy.econometrics.factor;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * People drawn from the model: what would be seen of them, and what would not.
 *
 * @param factors by factor and person, and {@code components} likewise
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
        record(model.equation(e), response.apply(e), i -> levels[i], values);
      }
    }
    return new Simulation(new FactorData(covariates, values, levels), factors, components);
  }

  /** Writes an equation's responses into the values of those to whom it applies. */
  static void record(
      Equation equation, double[] responses, IntUnaryOperator level, double[][] values) {
    for (int i = 0; i < responses.length; i++) {
      if (equation.domain().holds(level.applyAsInt(i), values, i)) {
        values[equation.variable()][i] =
            !equation.binary() ? responses[i] : responses[i] > 0 ? 1 : 0;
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
