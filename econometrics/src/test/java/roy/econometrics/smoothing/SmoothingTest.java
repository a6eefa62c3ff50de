package roy.econometrics.smoothing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import roy.econometrics.Differences;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

class SmoothingTest {
  /** The definition: weighted least squares on powers of the distance, at one target. */
  private static double[] direct(
      Kernel kernel, double h, int degree, double[] p, double[] y, double[] w, double target) {
    double[] root =
        Vectors.generate(p.length, i -> Math.sqrt(w[i] * kernel.at((p[i] - target) / h)));
    Basis basis = Basis.of(powers(p, target, degree).scaleRows(root));
    return basis.toCoefficients(basis.columns().transposeTimes(Vectors.product(y, root)));
  }

  private static Columns powers(double[] p, double target, int degree) {
    return Columns.of(
        p.length,
        IntStream.rangeClosed(0, degree)
            .mapToObj(k -> Vectors.map(p, v -> Math.pow(v - target, k)))
            .toList());
  }

  @Property(seed = "4", tries = 60)
  void theFastSmootherEqualsTheDefinition(@ForAll long seed, @ForAll Kernel kernel) {
    RandomStream random = RandomStream.of(seed, 0);
    double h = 0.05 + 0.4 * random.uniform();
    // Half of the points are tied, as under a discrete instrument.
    double[] p = Vectors.generate(600, i -> i % 2 == 0 ? random.uniform() : random.below(7) / 6.0);
    double[] y = Vectors.map(p, v -> Math.sin(9 * v) + random.normal());
    double[] w = Vectors.map(p, v -> 0.1 + random.uniform());
    double[] level = LocalPolynomial.level(kernel, h, 1, p, w, p).fit(y);
    double[] grid = Vectors.grid(0, 1, 41);
    double[] slope = LocalPolynomial.slope(kernel, h, 2, p, w, grid).fit(y);
    for (int t = 0; t < grid.length; t++) {
      assertEquals(direct(kernel, h, 1, p, y, w, p[t])[0], level[t], 1e-7);
      assertEquals(direct(kernel, h, 2, p, y, w, grid[t])[1], slope[t], 1e-6 / h);
    }
  }

  @ParameterizedTest
  @EnumSource
  void anIsolatedPointFitsItselfAndAnEmptyWindowHasNoSlope(Kernel kernel) {
    double[] p = {0, 0.01, 0.02, 0.9};
    double[] ones = Vectors.constant(4, 1);
    assertEquals(
        7,
        LocalPolynomial.level(kernel, 0.03, 1, p, ones, p).fit(new double[] {1, 2, 4, 7})[3],
        1e-12);
    assertEquals(
        Double.NaN,
        LocalPolynomial.slope(kernel, 0.03, 2, p, ones, new double[] {0.5}).fit(ones)[0]);
  }

  @ParameterizedTest
  @EnumSource
  void theResidualSquaresCriterionEqualsItsDefinition(Kernel kernel) {
    RandomStream random = RandomStream.of(5, 0);
    double[] p = Vectors.grid(0, 1, 300);
    double[] y = Vectors.map(p, v -> Math.cos(5 * v) + 0.3 * random.normal());
    double[] ones = Vectors.constant(p.length, 1);
    double sum = 0;
    for (int t = 0; t < 50; t++) {
      double target = (t + 0.5) / 50;
      double[] k = Vectors.map(p, v -> kernel.at((v - target) / 0.2));
      Columns x = powers(p, target, 2);
      double[] residuals = Vectors.plus(y, -1, x.times(direct(kernel, 0.2, 2, p, y, ones, target)));
      double[][] inverse = Cholesky.of(x.gram(k)).orElseThrow().inverse();
      double[][] squared = x.gram(Vectors.product(k, k));
      double trace =
          IntStream.range(0, 3).mapToDouble(j -> Matrices.times(inverse, squared)[j][j]).sum();
      sum +=
          Vectors.dot(k, Vectors.product(residuals, residuals))
              / (Vectors.sum(k) - trace)
              * (1 + 3 * Matrices.sandwich(inverse, squared)[0][0]);
    }
    assertEquals(sum / 50, ResidualSquares.integrated(kernel, 0.2, p, y, ones, ones), 1e-8);
  }

  @Test
  void itsAdjustmentForTheGaussianHasTheClosedForm() {
    assertEquals(Math.pow(8.0 / 27, 1.0 / 7), ResidualSquares.adjustment(Kernel.GAUSSIAN), 1e-8);
  }

  @Test
  void itsBandwidthIsNearTheOneThatIsBestForTheSlope() {
    // For m(p) = cp³ on a uniform design, the Gaussian's best is h⁷ = 3σ² / (4√π · 36c² n).
    int n = 400_000;
    RandomStream random = RandomStream.of(6, 0);
    double[] p = Vectors.generate(n, i -> random.uniform());
    double[] y = Vectors.map(p, v -> 20 * v * v * v + 0.3 * random.normal());
    double best = Math.pow(3 * 0.09 / (4 * Math.sqrt(Math.PI) * 36 * 400 * n), 1.0 / 7);
    assertEquals(
        1, ResidualSquares.bandwidth(Kernel.GAUSSIAN, p, y, Vectors.constant(n, 1)) / best, 0.15);
  }

  @Test
  void semiparametricLeastSquaresFindsAnIndexThatLeastSquaresMisses() {
    int n = 6000;
    RandomStream random = RandomStream.of(7, 0);
    double[] ones = Vectors.constant(n, 1);
    double[] a = Vectors.map(random.normals(n), v -> v * v);
    double[] b = random.normals(n);
    double[] truth = Vectors.plus(a, 1, b);
    double[] y = Vectors.map(truth, v -> Math.tanh(2 * v) + 0.1 * random.normal());
    Columns x = Columns.of(ones, a, b, random.normals(n));
    Differences.checkGradient(
        new SingleIndex(y, x, Vectors.map(ones, one -> 0.5 + random.uniform())),
        new double[] {0.2, -0.1});

    Function<double[], double[]> slopes =
        v -> LinearRegression.fit(LinearProblem.of(v, x, Vcov.CLASSICAL)).coefficients();
    double[] found = slopes.apply(SingleIndex.fit(y, x, ones));
    assertEquals(1, found[1] / found[2], 0.03);
    assertEquals(0, found[3] / found[2], 0.03);
    assertTrue(slopes.apply(y)[1] / slopes.apply(y)[2] < 0.6);
  }
}
