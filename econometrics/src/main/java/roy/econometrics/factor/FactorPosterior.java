package roy.econometrics.factor;

import java.util.Arrays;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The normal distribution of a person's factors, given their components and the residuals r of some
 * equations. With loadings Λ and shock variances Ψ, all that matters of r is the signal Λ'Ψ⁻¹r, and
 * all that matters of the equations is the information Λ'Ψ⁻¹Λ.
 */
final class FactorPosterior {
  /** Lower triangular, such that the covariance is root' root. */
  final double[][] root;

  /** What the components add to the signal: each mean over its variance. */
  final double[] pull;

  /** The part of the residuals' log density, with the factors integrated out, that is constant. */
  final double logConstant;

  /** The probability of the components. */
  final double weight;

  FactorPosterior(double[][] information, NormalMixture[] factors, int combination) {
    int size = factors.length;
    root = new double[size][size];
    pull = new double[size];
    double determinant = 1;
    double squares = 0;
    double probability = 1;
    int rest = combination;
    for (int k = 0; k < size; k++) {
      int component = rest % factors[k].components();
      rest /= factors[k].components();
      double variance = factors[k].variances()[component];
      double mean = factors[k].means()[component];
      pull[k] = mean / variance;
      squares += mean * pull[k];
      probability *= factors[k].weights()[component];
      determinant *= variance * extend(k, information[k], information[k][k] + 1 / variance);
    }
    logConstant = -0.5 * (Elementary.log(determinant) + squares);
    weight = probability;
  }

  /** Adds row k to the inverse of the precision's Cholesky factor, and gives its pivot. */
  private double extend(int k, double[] row, double diagonal) {
    double pivot = diagonal;
    for (int j = 0; j < k; j++) {
      double lower = 0;
      for (int m = 0; m <= j; m++) {
        lower += root[j][m] * row[m];
      }
      pivot -= lower * lower;
      for (int m = 0; m <= j; m++) {
        root[k][m] -= lower * root[j][m];
      }
    }
    root[k][k] = 1;
    double scale = 1 / Math.sqrt(pivot);
    for (int m = 0; m <= k; m++) {
      root[k][m] *= scale;
    }
    return pivot;
  }

  /** Λ'Ψ⁻¹Λ over some equations. */
  static double[][] information(FactorParameters parameters, int[] equations) {
    int size = parameters.factors.length;
    double[][] information = new double[size][size];
    for (int e : equations) {
      for (int k = 0; k < size; k++) {
        double weighted = parameters.loading(e, k) / parameters.variances[e];
        for (int m = 0; m < size; m++) {
          information[k][m] += weighted * parameters.loading(e, m);
        }
      }
    }
    return information;
  }

  /** Each person's signal from some equations of a block, of each factor less its mean. */
  static double[][] signals(FactorParameters parameters, Block block, int[] equations) {
    double[][] signals = new double[parameters.factors.length][block.size()];
    for (int k = 0; k < signals.length; k++) {
      double[] combined = new double[block.covariates.width()];
      double[] weights = new double[equations.length + combined.length];
      double[][] terms = new double[weights.length][];
      int count = 0;
      for (int e : equations) {
        double weighted = parameters.loading(e, k) / parameters.variances[e];
        if (weighted != 0) {
          weights[count] = weighted;
          terms[count++] = block.responses[e];
          int[] covariates = parameters.model().equation(e).covariates();
          for (int slot = 0; slot < covariates.length; slot++) {
            combined[covariates[slot]] -= weighted * parameters.slopes[e][slot];
          }
          for (int m = 0; m < signals.length; m++) {
            int[] mean = parameters.model().mean(m);
            for (int j = 0; j < mean.length; j++) {
              combined[mean[j]] -= weighted * parameters.loading(e, m) * parameters.means[m][j];
            }
          }
        }
      }
      for (int j : block.used) {
        if (combined[j] != 0) {
          weights[count] = combined[j];
          terms[count++] = block.covariates.get(j);
        }
      }
      Vectors.combine(signals[k], weights, Arrays.copyOf(terms, count));
    }
    return signals;
  }

  /** Sets u = root (signal + pull) for one person. The mean of the factors is root' u. */
  void whiten(double[][] signals, int person, double[] u) {
    for (int k = 0; k < u.length; k++) {
      double sum = 0;
      for (int m = 0; m <= k; m++) {
        sum += root[k][m] * (signals[m][person] + pull[m]);
      }
      u[k] = sum;
    }
  }
}
