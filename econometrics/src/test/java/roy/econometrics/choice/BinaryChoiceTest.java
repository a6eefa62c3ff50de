package roy.econometrics.choice;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import roy.econometrics.Differences;
import roy.econometrics.EstimationException;
import roy.econometrics.inference.DeltaMethod;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Objective;
import roy.econometrics.random.RandomStream;

class BinaryChoiceTest {
  private static final int N = 400;
  private static final List<String> NAMES = List.of("one", "x", "rare");

  private final RandomStream random = RandomStream.of(1, 0);
  private final double[] ones = Vectors.constant(N, 1);
  private final double[] x = random.normals(N);
  private final double[] choice = Vectors.map(x, value -> value + random.normal() > 0 ? 1 : 0);

  private BinaryChoice fit(Link link, double[] y, double[]... columns) {
    return BinaryChoice.fit(
        link, y, Basis.of(Columns.of(columns)), NAMES, ones, new double[columns.length]);
  }

  @ParameterizedTest
  @EnumSource
  void derivativesMatchDifferences(Link link) {
    Objective likelihood =
        new ChoiceLikelihood(
            link, choice, Columns.of(ones, x), Vectors.map(ones, one -> random.uniform()));
    Differences.checkGradient(likelihood, new double[] {0.3, -2});
    Differences.checkInformation(likelihood, new double[] {0.3, -2});
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGIT", "PROBIT"}) // The linear link is fitted by least squares, elsewhere.
  void withOneDummyItReproducesTheTwoShares(Link link) {
    double[] dummy = Vectors.generate(N, i -> i < 100 ? 1 : 0);
    double[] y = Vectors.generate(N, i -> i < 80 || i >= 340 ? 1 : 0);
    assertArrayEquals(
        new double[] {link.index(0.2), link.index(0.8) - link.index(0.2)},
        fit(link, y, ones, dummy).coefficients(),
        1e-9);
  }

  @ParameterizedTest
  @EnumSource
  void anAverageDerivativesErrorIsTheDeltaMethods(Link link) {
    Basis basis = Basis.of(Columns.of(ones, x, Vectors.product(x, x)));
    Columns slopes = Columns.of(new double[N], ones, Vectors.scaled(x, 2));
    BinaryChoice fit = BinaryChoice.fit(link, choice, basis, NAMES, ones, new double[3]);
    double[][] covariance = fit.coordinateCovariance(Sampling.SIMPLE);
    UnaryOperator<double[]> byDifferences =
        coordinates -> {
          double[] b = basis.toCoefficients(coordinates);
          DoubleUnaryOperator p = v -> link.probability(b[0] + b[1] * v + b[2] * v * v);
          return new double[] {
            Vectors.mean(
                Vectors.map(x, v -> (p.applyAsDouble(v + 1e-4) - p.applyAsDouble(v - 1e-4)) / 2e-4),
                ones)
          };
        };
    BinaryChoice.AverageDerivative derivative = fit.averageDerivative(slopes, covariance);
    assertEquals(byDifferences.apply(fit.coordinates())[0], derivative.estimate(), 1e-8);
    assertEquals(
        DeltaMethod.standardErrors(byDifferences, fit.coordinates(), covariance)[0],
        derivative.standardError(),
        1e-7);
  }

  @ParameterizedTest
  @EnumSource
  void separationIsRefusedAndItsTermNamed(Link link) {
    double[] rare = Vectors.generate(N, i -> i < 20 && choice[i] == 1 ? 1 : 0);
    String partial =
        assertThrows(EstimationException.class, () -> fit(link, choice, ones, x, rare))
            .getMessage();
    assertTrue(
        partial.startsWith(
            "Perfect separation: rare predicts the choice of " + (int) Vectors.sum(rare) + " rows"),
        partial);
    String complete =
        assertThrows(
                EstimationException.class,
                () -> fit(link, Vectors.map(x, v -> v > 0.2 ? 1 : 0), ones, x))
            .getMessage();
    assertTrue(complete.startsWith("Perfect separation: x predicts"), complete);
  }

  @ParameterizedTest
  @EnumSource
  void aFarOutlierThatIsPredictedWellIsNotSeparation(Link link) {
    double[] withOutlier = x.clone();
    withOutlier[0] = choice[0] == 1 ? 1e6 : -1e6;
    assertEquals(
        fit(link, choice, ones, x).coefficients()[1],
        fit(link, choice, ones, withOutlier).coefficients()[1],
        0.05);
  }
}
