package roy.econometrics.schooling;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

class SolutionTest {
  private static final SchoolingModel MODEL =
      new SchoolingModel(List.of(16, 18, 22), 30, 60, 0.95, 1, 0, false, false);
  private static final Student STUDENT =
      new Student(
          new double[] {1},
          List.of(new double[] {1}, new double[] {1}),
          0,
          new int[0],
          new double[0],
          new boolean[0]);

  /**
   * Expected earnings from a level's start to 60, year by year. Wages stop growing after the last
   * age.
   */
  private static double earnings(Tastes tastes, int level) {
    double sum = 0;
    int start = MODEL.starts().get(level);
    for (int age = start; age <= 60; age++) {
      int x = Math.min(age, 31) - start;
      sum +=
          StrictMath.pow(0.95, age - start)
              * StrictMath.exp(
                  tastes.wages()[level][0] + tastes.wages()[level][1] * x - 0.001 * x * x + 0.045);
    }
    return tastes.moneyWeight() * sum;
  }

  @Test
  void choiceProbabilitiesSumToOneAndMatchBruteForce() {
    Tastes tastes =
        new Tastes(
            new double[][] {{2, 0.04, -0.1}, {2.1, 0.05, -0.1}, {2.4, 0.07, -0.1}},
            Vectors.constant(3, 0.3),
            Vectors.constant(3, 1),
            new double[][] {{0.3}, {0.9}},
            new double[2],
            0.01,
            new double[][] {{0}, {0}, {1}},
            new double[3],
            new double[5]);
    double[] ours =
        new Solution(MODEL, tastes, new double[2])
            .probabilities(STUDENT, new Solution.Node(0, 0, 1));
    assertEquals(1, Vectors.sum(ours), 1e-14);

    int draws = 1_000_000;
    RandomStream random = RandomStream.of(1, 0);
    double college = StrictMath.pow(0.95, 4) * earnings(tastes, 2) - 0.9;
    double[] stop = {earnings(tastes, 0), earnings(tastes, 1)};
    double option =
        Vectors.sum(Vectors.map(random.normals(draws), shock -> Math.max(stop[1], college + shock)))
            / draws;
    double[] shares = new double[3];
    for (int k = 0; k < draws; k++) {
      shares[
              0.95 * 0.95 * option - 0.3 + random.normal() < stop[0]
                  ? 0
                  : college + random.normal() < stop[1] ? 1 : 2] +=
          1.0 / draws;
    }
    assertArrayEquals(shares, ours, 0.002);
  }
}
