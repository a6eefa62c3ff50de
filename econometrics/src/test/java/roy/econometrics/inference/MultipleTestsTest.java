package roy.econometrics.inference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

class MultipleTestsTest {
  private static final double[] P = {0.04, 0.002, 0.3, 0.02};

  /** With independent tests the stepdown is Šidák's, and with identical ones it changes nothing. */
  @Test
  void romanoAndWolfLieBetweenTheTwoClosedForms() {
    double[] sidak = {
      1 - 0.96 * 0.96, 1 - StrictMath.pow(0.998, 4), 0.3, 1 - StrictMath.pow(0.98, 3)
    };
    assertArrayEquals(
        sidak,
        MultipleTests.romanoWolf(P, Matrices.identity(4), 200_000, RandomStream.of(1, 0)),
        0.002);
    double[][] ones =
        Stream.generate(() -> Vectors.constant(4, 1)).limit(4).toArray(double[][]::new);
    assertArrayEquals(P, MultipleTests.romanoWolf(P, ones, 200_000, RandomStream.of(1, 0)), 0.002);
  }

  /** The two steps, run at each level of a fine grid as Anderson (2008) does. */
  @Test
  void aSharpenedQValueIsTheLowestLevelThatRejects() {
    RandomStream random = RandomStream.of(2, 0);
    for (int trial = 0; trial < 20; trial++) {
      double[] p = Vectors.generate(6, k -> random.uniform() * random.uniform() * random.uniform());
      double[] lowest = Vectors.constant(p.length, 1);
      for (double q = 1; q > 0; q -= 1e-4) {
        double level = q / (1 + q);
        int first = rejected(p, level).length;
        for (int k :
            first == 0
                ? new int[0]
                : rejected(p, first == p.length ? 1 : level * p.length / (p.length - first))) {
          lowest[k] = q;
        }
      }
      assertArrayEquals(lowest, MultipleTests.sharpened(p), 1.1e-4);
    }
  }

  private static int[] rejected(double[] p, double level) {
    int[] order = Vectors.order(p);
    return Arrays.copyOf(
        order,
        IntStream.rangeClosed(1, p.length)
            .filter(k -> p[order[k - 1]] <= level * k / p.length)
            .max()
            .orElse(0));
  }
}
