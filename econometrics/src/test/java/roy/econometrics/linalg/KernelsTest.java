package roy.econometrics.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Comparator;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import roy.econometrics.distribution.Inequality;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.inference.FitTest;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

class KernelsTest {
  @Test
  void expAndLogAreWithinTwoUnitsInTheLastPlace() {
    Random random = new Random(1);
    for (int i = 0; i < 500_000; i++) {
      double x = random.nextGaussian() * (i % 2 == 0 ? 1 : 300);
      double exp = StrictMath.exp(x);
      assertEquals(exp, Elementary.exp(x), Double.isFinite(exp) ? 2 * Math.ulp(exp) : 0);
      double log = StrictMath.log(exp);
      assertEquals(log, Elementary.log(exp), Double.isFinite(log) ? 2 * Math.ulp(log) : 0);
    }
    assertEquals(Double.NaN, Elementary.log(-1));
    assertEquals(Double.NaN, Elementary.exp(Double.NaN));
  }

  @Test
  void numbersAreGroupedAsAHashMapGroupsThem() {
    Random random = new Random(3);
    double[] keys = Vectors.generate(50_000, i -> random.nextInt(9000) * (i % 3 == 0 ? 0.1 : 1e9));
    assertArrayEquals(Groups.by(keys.length, i -> keys[i]).codes(), Groups.of(keys).codes());
    assertArrayEquals(new int[] {0, 1, 0}, Groups.of(new double[] {0, 1, -0.0}).codes());
  }

  @Test
  void theOrderIsThatOfAStableSort() {
    Random random = new Random(2);
    double[] values =
        Vectors.generate(
            5000,
            i -> i % 3 == 0 ? random.nextInt(5) - 2 : StrictMath.sinh(9 * random.nextGaussian()));
    assertArrayEquals(
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i]))
            .mapToInt(i -> i)
            .toArray(),
        Vectors.order(values));
  }

  @Test
  void theGiniOfALognormalIsItsClosedForm() {
    double[] values =
        Vectors.map(NormalMixture.normal(0.49).evenQuantiles(100_000), StrictMath::exp);
    assertEquals(
        2 * StandardNormal.cdf(0.7 / Math.sqrt(2)) - 1,
        Inequality.gini(values, Vectors.constant(values.length, 2)),
        1e-4);
  }

  @Test
  void theFitTestHasItsSizeAndSeesDependence() {
    RandomStream random = RandomStream.of(3, 0);
    int rejected = 0;
    for (int run = 0; run < 400; run++) {
      Columns model = Columns.of(Variates.normals(random, 5000), Variates.normals(random, 5000));
      rejected +=
          FitTest.of(Columns.of(random.normals(500), random.normals(500)), model).pValue() < 0.1
              ? 1
              : 0;
    }
    assertEquals(40, rejected, 18);
    double[] first = random.normals(500);
    Columns dependent =
        Columns.of(first, Vectors.plus(Vectors.scaled(first, 0.6), 0.8, random.normals(500)));
    assertTrue(
        FitTest.of(dependent, Columns.of(random.normals(9000), random.normals(9000))).pValue()
            < 1e-6);
  }

  @Test
  void theVectorPathsGiveTheBitsOfTheScalarOnes() {
    RandomStream one = RandomStream.of(4, 0);
    RandomStream many = RandomStream.of(4, 0);
    for (int round = 0; round < 3000; round++) {
      double[] x = many.normals(round % 7 * (round % 211));
      assertArrayEquals(Vectors.generate(x.length, i -> one.normal()), x);
      double[] wide = Vectors.scaled(x, round % 3 == 0 ? 400 : 3);
      assertArrayEquals(Vectors.map(wide, Elementary::exp), Elementary.exp(wide));
      assertArrayEquals(
          Vectors.map(Elementary.exp(wide), Elementary::log), Elementary.log(Elementary.exp(wide)));
      assertArrayEquals(Vectors.map(wide, StandardNormal::cdf), StandardNormal.cdf(wide));
    }
  }

  @Test
  void crossProductsOfWholeNumbersAreExactAtAnyShape() {
    Random random = new Random(5);
    for (int round = 0; round < 60; round++) {
      int rows = 1 + random.nextInt(700);
      Supplier<double[]> column = () -> random.ints(rows, -9, 9).asDoubleStream().toArray();
      Columns x = Columns.of(rows, Stream.generate(column).limit(1 + round).toList());
      double[] weights = column.get();
      double[][] expected =
          x.list().stream()
              .map(
                  a ->
                      Vectors.generate(
                          x.width(),
                          k ->
                              IntStream.range(0, rows)
                                  .mapToLong(i -> (long) (a[i] * weights[i] * x.get(k)[i]))
                                  .sum()))
              .toArray(double[][]::new);
      assertArrayEquals(expected, x.gram(weights));
      assertArrayEquals(expected, x.cross(weights, x));
    }
  }
}
