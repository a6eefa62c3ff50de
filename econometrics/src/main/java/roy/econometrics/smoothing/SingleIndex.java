package roy.econometrics.smoothing;

import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Newton;
import roy.econometrics.optimize.Objective;

/**
 * Ichimura's (1993) semiparametric least squares: the index x'θ of which a leave-one-out kernel
 * regression predicts y best.
 *
 * <p>The index is the least-squares fit, scaled to a variance of one, plus any combination of what
 * is orthogonal to it; that fixes its scale. The outer 1% on either side of the first index are
 * left out of the sum of squares, since few neighbours predict them.
 */
public final class SingleIndex implements Objective {
  private static final double TRIMMED = 0.01;

  private final double[] y;
  private final double[] weights;
  private final double[] start;
  private final Columns directions;
  private final double[] counted;
  private final double bandwidth;

  /** The regressors have an intercept first, and at least one more. */
  SingleIndex(double[] y, Columns x, double[] weights) {
    this.y = y;
    this.weights = weights;
    double[] root = Vectors.map(weights, Math::sqrt);
    double[] inverseRoot = Vectors.map(root, r -> 1 / r);
    Columns scaled = x.scaleRows(root);
    double[] scaledY = Vectors.product(y, root);
    double[] residuals = Basis.of(scaled).residual(scaledY);
    Basis basis =
        Basis.of(Columns.of(scaled.get(0), Vectors.plus(scaledY, -1, residuals)))
            .extend(scaled, Vectors.generate(x.width(), j -> 1e-9 * Vectors.norm(scaled.get(j))));
    Columns unit =
        basis.columns().scaleRows(Vectors.scaled(inverseRoot, Math.sqrt(Vectors.sum(weights))));
    this.start = unit.get(1);
    this.directions = unit.range(2, unit.width());
    this.bandwidth = KernelSum.silverman(start, weights);
    double low = Quantiles.of(start, TRIMMED);
    double high = Quantiles.of(start, 1 - TRIMMED);
    // Dividing by the residual variance puts the objective on the scale of a log-likelihood.
    double precision = Vectors.sum(weights) / Vectors.dot(residuals, residuals);
    this.counted =
        Vectors.generate(
            y.length, i -> start[i] >= low && start[i] <= high ? precision * weights[i] : 0);
  }

  /** Each row's index. The regressors have an intercept first. */
  public static double[] fit(double[] y, Columns x, double[] weights) {
    if (x.width() < 3) {
      return x.get(x.width() - 1);
    }
    SingleIndex objective = new SingleIndex(y, x, weights);
    Newton.Result best = Newton.maximize(objective, new double[objective.directions.width()]);
    if (!best.converged()) {
      throw new EstimationException(
          "Semiparametric least squares %s. Set index = \"gain\".", best.outcome().description());
    }
    return objective.index(best.parameters());
  }

  private double[] index(double[] parameters) {
    return Vectors.plus(start, 1, directions.times(parameters));
  }

  @Override
  public Point at(double[] parameters) {
    double[] index = index(parameters);
    KernelSums sums = Kernel.GAUSSIAN.sums(index, index, bandwidth, 1);
    double[][] mass = sums.of(weights, 1);
    double[][] total = sums.of(Vectors.product(weights, y), 1);
    int n = y.length;
    // The floor keeps a row that has lost all its neighbours from dividing by rounding error.
    double[] others = Vectors.generate(n, i -> mass[0][i] - weights[i] + 1e-4);
    double[] fitted = Vectors.generate(n, i -> (total[0][i] - weights[i] * y[i]) / others[i]);
    double[] errors = Vectors.plus(y, -1, fitted);
    // How a row's fit moves with its own index.
    double[] slope =
        Vectors.generate(n, i -> (total[1][i] - fitted[i] * mass[1][i]) / (bandwidth * others[i]));
    return new Point() {
      @Override
      public double value() {
        return -Vectors.dot(Vectors.product(counted, errors), errors) / 2;
      }

      @Override
      public double[] gradient() {
        double[] pull = Vectors.generate(n, i -> counted[i] * errors[i] / others[i]);
        double[] pulled = sums.of(pull, 1)[1];
        double[] pulledFit = sums.of(Vectors.product(pull, fitted), 1)[1];
        return directions.transposeTimes(
            Vectors.generate(
                n,
                i ->
                    counted[i] * errors[i] * slope[i]
                        + weights[i] * (y[i] * pulled[i] - pulledFit[i]) / bandwidth));
      }

      /** By differences of the gradient, as Gauss-Newton crawls when the index explains little. */
      @Override
      public double[][] information() {
        double[] here = gradient();
        double[][] rows = new double[here.length][];
        for (int j = 0; j < here.length; j++) {
          double[] moved = parameters.clone();
          moved[j] += 1e-5;
          rows[j] = Vectors.scaled(Vectors.plus(here, -1, at(moved).gradient()), 0.5e5);
        }
        return Matrices.plus(rows, 1, Matrices.transpose(rows));
      }
    };
  }
}
