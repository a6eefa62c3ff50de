package roy.econometrics.inference;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

class FitTestTest {
  private static final int RUNS = 300;
  private static final int PEOPLE = 1000;

  /**
   * The share of samples in which a normal with the sample's mean and deviation is rejected at 10%.
   */
  private static double rejected(Function<RandomStream, FitTest.Sample> draw) {
    RandomStream random = RandomStream.of(18, 0);
    return IntStream.range(0, RUNS)
            .filter(
                run -> {
                  FitTest.Sample actual = draw.apply(random);
                  double mean = Vectors.mean(actual.values().get(0), actual.weights());
                  double deviation = Vectors.deviation(actual.values().get(0), actual.weights());
                  return FitTest.ofFitted(
                              actual,
                              FitTest.Sample.unweighted(
                                  Columns.of(
                                      Vectors.map(
                                          Variates.normals(random, 20 * PEOPLE),
                                          z -> mean + deviation * z))))
                          .pValue()
                      < 0.1;
                })
            .count()
        / (double) RUNS;
  }

  private static double rejectedAs(DoubleUnaryOperator shown) {
    return rejected(
        random ->
            FitTest.Sample.unweighted(Columns.of(Vectors.map(random.normals(PEOPLE), shown))));
  }

  /** Three standard errors of the share are 0.052. */
  @ParameterizedTest
  @ValueSource(doubles = {1.2, 3, 10, 1e6})
  void itHasItsSizeOnWholeNumbers(double deviation) {
    assertEquals(0.1, rejectedAs(z -> Math.rint(50.3 + deviation * z)), 0.052);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.6, 1.35})
  void itAllowsForAWholeScoreThatIsPutOnAnotherScaleAndRoundedAgain(double factor) {
    assertTrue(rejectedAs(z -> Math.rint(factor * Math.rint(40 + 10 / factor * z))) < 0.152);
  }

  @Test
  void itSeesSkewnessInWholeNumbers() {
    assertTrue(rejectedAs(z -> Math.rint(50 + 10 * z + 1.5 * z * z)) > 0.95);
  }

  @Test
  void itHasItsSizeInASampleDrawnOnTheVariable() {
    assertEquals(
        0.1,
        rejected(
            random -> {
              double[] kept =
                  DoubleStream.of(random.normals(2 * PEOPLE))
                      .filter(z -> z > 0.5 || random.uniform() < 0.3)
                      .toArray();
              return new FitTest.Sample(
                  Columns.of(kept), Vectors.map(kept, z -> z > 0.5 ? 1 : 1 / 0.3));
            }),
        0.052);
  }
}
