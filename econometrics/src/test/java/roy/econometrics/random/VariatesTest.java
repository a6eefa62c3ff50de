package roy.econometrics.random;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Vectors;

class VariatesTest {
  private static final int N = 200_000;

  /** Kolmogorov's statistic exceeds 1.95 once in a thousand samples. */
  private static void assertFollows(DoubleUnaryOperator cdf, ToDoubleFunction<RandomStream> draw) {
    RandomStream random = RandomStream.of(5, 0);
    double[] sorted =
        DoubleStream.generate(() -> draw.applyAsDouble(random)).limit(N).sorted().toArray();
    double gap =
        Vectors.max(
            Vectors.generate(N, i -> Math.abs(cdf.applyAsDouble(sorted[i]) - (i + 0.5) / N)));
    assertTrue(gap * Math.sqrt(N) < 1.95, "gap " + gap);
  }

  @Test
  void normalsAreNormal() {
    assertFollows(new NormalDistribution()::cumulativeProbability, Variates::normal);
    RandomStream random = RandomStream.of(6, 0);
    assertEquals(
        633, Vectors.where(Variates.normals(random, 10_000_000), z -> Math.abs(z) > 4).length, 80);
  }

  @ParameterizedTest
  @CsvSource({
    "-1.5,Infinity",
    "0.2,Infinity",
    "6,Infinity",
    "-Infinity,-3",
    "-0.3,0.1",
    "-2,3",
    "4,4.1",
    "1,5"
  })
  void truncatedNormalsFollowTheirDistribution(double low, double high) {
    assertFollows(
        z -> StandardNormal.between(low, z) / StandardNormal.between(low, high),
        random -> Variates.between(random, low, high));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.4, 1, 7.5})
  void gammasFollowTheirDistribution(double shape) {
    assertFollows(
        new GammaDistribution(shape, 1)::cumulativeProbability,
        random -> Variates.gamma(random, shape));
  }
}
