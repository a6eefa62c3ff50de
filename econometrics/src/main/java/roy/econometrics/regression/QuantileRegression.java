package roy.econometrics.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import roy.econometrics.EstimationException;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/**
 * The line below which a share τ of the outcomes lie (Koenker and Bassett 1978). The interior-point
 * method of Portnoy and Koenker (1997) comes close, and the line through the nearest rows is then
 * exact.
 *
 * @param coordinates on the regressors, which are orthonormal
 * @param unique false if other lines fit as well
 */
public record QuantileRegression(
    double quantile, double[] coordinates, double[] residuals, boolean unique) {
  private static final int MOST_STEPS = 200;

  /** How far a step goes towards the boundary. */
  private static final double REACH = 0.9995;

  public static QuantileRegression fit(double[] y, Columns x, double[] weights, double quantile) {
    double[] inner = interior(Vectors.product(y, weights), x.scaleRows(weights), quantile);
    double[] gaps = Vectors.plus(y, -1, x.times(inner));
    double[] corner = corner(y, x, gaps);
    double[] residuals = Vectors.plus(y, -1, x.times(corner));
    double best = loss(gaps, weights, quantile);
    double scale = Vectors.deviation(y, weights);
    boolean exact = loss(residuals, weights, quantile) <= best + 1e-12 * (best + scale);
    return new QuantileRegression(
        quantile,
        exact ? corner : inner,
        Vectors.map(exact ? residuals : gaps, gap -> Math.abs(gap) < 1e-9 * scale ? 0 : gap),
        Vectors.norm(Vectors.plus(corner, -1, inner)) < 1e-6 * scale * Math.sqrt(y.length));
  }

  public static double loss(double[] residuals, double[] weights, double quantile) {
    return Vectors.dot(
        weights, Vectors.map(residuals, gap -> gap * (gap < 0 ? quantile - 1 : quantile)));
  }

  /**
   * The dual problem maximises y'a with X'a = (1 − τ) X'1 and a from 0 to 1. Its multipliers are
   * the coefficients, and the residuals are {@code above} less {@code below}.
   */
  private static double[] interior(double[] y, Columns x, double quantile) {
    int n = y.length;
    double[] a = Vectors.constant(n, 1 - quantile);
    double[] slack = Vectors.constant(n, quantile);
    double[] b = Matrices.solve(x.gram(), x.transposeTimes(y));
    double[] first = Vectors.plus(y, -1, x.times(b));
    double size = Vectors.sum(Vectors.map(first, Math::abs));
    double[] above = Vectors.map(first, gap -> Math.max(gap, 0) + 0.1 * size / n);
    double[] below = Vectors.plus(above, -1, first);
    for (int step = 0; step < MOST_STEPS; step++) {
      double gap = Vectors.dot(a, below) + Vectors.dot(slack, above);
      double[] q = Vectors.generate(n, i -> 1 / (below[i] / a[i] + above[i] / slack[i]));
      Optional<Cholesky> factor = gap > 1e-13 * size ? Cholesky.of(x.gram(q)) : Optional.empty();
      if (factor.isEmpty()) {
        if (gap <= 1e-7 * size) {
          return b;
        }
        break;
      }
      // Mehrotra's predictor aims at no gap, and his corrector at a share of it.
      double[] forBelow = new double[n];
      double[] forAbove = new double[n];
      for (int pass = 0; pass < 2; pass++) {
        double[] right =
            Vectors.generate(
                n, i -> above[i] - below[i] + forBelow[i] / a[i] - forAbove[i] / slack[i]);
        double[] db = factor.get().solve(x.transposeTimes(Vectors.product(q, right)));
        double[] da = Vectors.product(q, Vectors.plus(right, -1, x.times(db)));
        double[] dBelow =
            Vectors.generate(n, i -> (forBelow[i] - below[i] * da[i]) / a[i] - below[i]);
        double[] dAbove =
            Vectors.generate(n, i -> (forAbove[i] + above[i] * da[i]) / slack[i] - above[i]);
        double primal = Math.min(length(a, da), length(slack, Vectors.scaled(da, -1)));
        double dual = Math.min(length(below, dBelow), length(above, dAbove));
        if (pass == 0) {
          double share =
              (Vectors.dot(Vectors.plus(a, primal, da), Vectors.plus(below, dual, dBelow))
                      + Vectors.dot(
                          Vectors.plus(slack, -primal, da), Vectors.plus(above, dual, dAbove)))
                  / gap;
          double target = share * share * share * gap / (2.0 * n);
          Arrays.setAll(forBelow, i -> target - da[i] * dBelow[i]);
          Arrays.setAll(forAbove, i -> target + da[i] * dAbove[i]);
        } else {
          Vectors.addTo(a, primal, da);
          Vectors.addTo(slack, -primal, da);
          Vectors.addTo(b, dual, db);
          Vectors.addTo(below, dual, dBelow);
          Vectors.addTo(above, dual, dAbove);
        }
      }
    }
    throw new EstimationException("The regression of the quantile %s did not converge.", quantile);
  }

  private static double length(double[] values, double[] changes) {
    double length = 1;
    for (int i = 0; i < values.length; i++) {
      length = changes[i] < 0 ? Math.min(length, -REACH * values[i] / changes[i]) : length;
    }
    return length;
  }

  /** The line through the nearest rows that are independent. */
  private static double[] corner(double[] y, Columns x, double[] gaps) {
    List<double[]> rows = new ArrayList<>();
    List<double[]> directions = new ArrayList<>();
    double[] outcomes = new double[x.width()];
    for (int i : Vectors.order(Vectors.map(gaps, Math::abs))) {
      double[] row = Vectors.generate(x.width(), j -> x.get(j)[i]);
      double[] rest = row.clone();
      directions.forEach(
          direction -> Vectors.addTo(rest, -Vectors.dot(direction, rest), direction));
      if (Vectors.norm(rest) > 1e-7 * Vectors.norm(row)) {
        outcomes[rows.size()] = y[i];
        rows.add(row);
        directions.add(Vectors.scaled(rest, 1 / Vectors.norm(rest)));
      }
      if (rows.size() == x.width()) {
        break;
      }
    }
    return Matrices.solve(rows.toArray(double[][]::new), outcomes);
  }

  /**
   * The inverse of Σ w f x x', with the residuals' density f from Powell's (1991) Gaussian kernel
   * and Hall and Sheather's (1988) bandwidth.
   */
  public double[][] bread(Columns x, double[] weights) {
    int n = residuals.length;
    double z = StandardNormal.quantile(quantile);
    double height = StandardNormal.density(z);
    double level = StandardNormal.quantile(0.975);
    double h = StrictMath.cbrt(level * level * 1.5 * height * height / (2 * z * z + 1) / n);
    while (quantile - h <= 0 || quantile + h >= 1) {
      h /= 2;
    }
    double[] quartiles =
        Vectors.min(weights) == Vectors.max(weights)
            ? new double[] {Quantiles.of(residuals, 0.25), Quantiles.of(residuals, 0.75)}
            : Quantiles.weighted(residuals, weights, 0.25, 0.75);
    double width =
        (StandardNormal.quantile(quantile + h) - StandardNormal.quantile(quantile - h))
            * Math.min(
                Vectors.deviation(residuals, weights) * Math.sqrt(n / (n - 1.0)),
                (quartiles[1] - quartiles[0]) / 1.34);
    return Cholesky.of(
            x.gram(
                Vectors.generate(
                    n, i -> weights[i] * StandardNormal.density(residuals[i] / width) / width)))
        .filter(factor -> width > 0)
        .orElseThrow(
            () ->
                new EstimationException(
                    "The outcome has no density at its quantile %s: too many rows lie on the line. Quantile regression needs a continuous outcome.",
                    quantile))
        .inverse();
  }

  /** Each row's derivative of the loss, before its weight. */
  public double[] signs() {
    return Vectors.map(
        residuals, gap -> gap < 0 ? quantile - 1 : gap > 0 ? quantile : quantile - 0.5);
  }
}
