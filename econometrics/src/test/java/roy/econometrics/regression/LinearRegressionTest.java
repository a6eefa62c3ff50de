package roy.econometrics.regression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

class LinearRegressionTest {
  private static final int N = 300;

  private final RandomStream random = RandomStream.of(8, 0);
  private final double[] ones = Vectors.constant(N, 1);
  private final double[] a = random.normals(N);
  private final double[] b = random.normals(N);
  private final double[] y = Vectors.generate(N, i -> 1 + a[i] - b[i] + random.normal());

  private static LinearFit fit(double[] outcome, double[]... columns) {
    return LinearRegression.fit(LinearProblem.of(outcome, Columns.of(columns), Vcov.HC1));
  }

  @Test
  void unitsChangeNothingButTheScale() {
    LinearFit plain = fit(y, ones, a, b);
    LinearFit scaled = fit(y, ones, Vectors.scaled(a, 1e-40), Vectors.scaled(b, 1e40));
    double[] units = {1, 1e-40, 1e40};
    assertArrayEquals(plain.coefficients(), Vectors.product(scaled.coefficients(), units), 1e-13);
    assertArrayEquals(
        plain.standardErrors(), Vectors.product(scaled.standardErrors(), units), 1e-13);
  }

  @Test
  void aColumnWithALargeMeanIsKept() {
    double[] small = Vectors.map(a, v -> Math.rint(100 * v));
    assertEquals(
        fit(y, ones, small).coefficients()[1],
        fit(y, ones, Vectors.map(small, v -> v + 1e11)).coefficients()[1],
        1e-9);
  }

  @Test
  void onlyWhatIsCollinearIsDroppedEvenWhenItIsASmallDifference() {
    double[] large = Vectors.map(a, v -> 1e8 * v);
    double[] sum = Vectors.plus(large, 1, b);
    assertArrayEquals(new int[] {0, 1, 2}, fit(y, ones, large, sum, b).kept());
    assertArrayEquals(
        new int[] {0, 1, 3},
        fit(y, ones, a, Vectors.map(a, v -> 0.1 * v + 0.3), b, new double[N]).kept());
    assertArrayEquals(new int[] {0, 1, 2}, fit(y, ones, a, Vectors.plus(a, 1e-11, b)).kept());
  }

  @Test
  void absorbingEffectsEqualsIncludingTheirDummies() {
    List<Groups> sets =
        IntStream.of(11, 7, 3).mapToObj(count -> Groups.by(N, i -> random.below(count))).toList();
    double[] weights = Vectors.map(ones, one -> 0.2 + random.uniform());
    double[] absorbed =
        Vectors.generate(N, i -> 0.1 * sets.get(0).codes()[i] - 3.3 * sets.get(1).codes()[i]);
    List<double[]> dummies = new ArrayList<>(List.of(a, b));
    sets.forEach(
        set ->
            IntStream.range(0, set.count())
                .forEach(g -> dummies.add(Vectors.generate(N, i -> set.codes()[i] == g ? 1 : 0))));

    LinearFit within =
        LinearRegression.fit(
            LinearProblem.of(y, Columns.of(a, b, absorbed), Vcov.HC1)
                .sampled(weights, List.of())
                .absorbing(sets));
    LinearFit full =
        LinearRegression.fit(
            LinearProblem.of(y, Columns.of(N, dummies), Vcov.HC1).sampled(weights, List.of()));
    assertArrayEquals(new int[] {0, 1}, within.kept());
    assertEquals(full.residualDf(), within.residualDf());
    assertArrayEquals(Arrays.copyOf(full.coefficients(), 2), within.coefficients(), 1e-11);
    assertArrayEquals(Arrays.copyOf(full.standardErrors(), 2), within.standardErrors(), 1e-11);
  }

  @Test
  void singletonsAreRemovedUntilNoneIsLeft() {
    Groups first = new Groups(new int[] {0, 1, 1, 2, 2, 3, 3}, 4);
    Groups second = new Groups(new int[] {0, 0, 1, 1, 2, 1, 2}, 3);
    assertArrayEquals(
        new int[] {3, 4, 5, 6}, FixedEffects.withoutSingletons(List.of(first, second), 7));
  }

  @Test
  void anInstrumentAmongTheControlsIdentifiesNothing() {
    LinearProblem problem =
        LinearProblem.of(y, Columns.of(ones, a), Vcov.HC1)
            .instrumenting(Columns.of(b), Columns.of(Vectors.scaled(a, 2)));
    assertTrue(
        assertThrows(EstimationException.class, () -> LinearRegression.fit(problem))
            .getMessage()
            .contains("do not identify"));
  }

  @Test
  void twoRegressorsThatShareOneStrongInstrumentHaveALowConditionalF() {
    Supplier<double[]> regressor = () -> Vectors.plus(random.normals(N), 2, a);
    LinearProblem problem =
        LinearProblem.of(y, Columns.of(ones), Vcov.CLASSICAL)
            .instrumenting(Columns.of(regressor.get(), regressor.get()), Columns.of(a, b));
    for (LinearFit.FirstStage stage : LinearRegression.fit(problem).firstStages()) {
      assertTrue(stage.f() > 100 && stage.conditionalF() < 10, stage.toString());
    }
  }
}
