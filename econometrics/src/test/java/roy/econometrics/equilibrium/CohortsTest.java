package roy.econometrics.equilibrium;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

class CohortsTest {
  private static double logit(int cohort, int age) {
    return -2.5 + 0.04 * (cohort - 1930) + 0.03 * (age - 24.5);
  }

  private static List<Cohorts.Count> counts(DoubleUnaryOperator seen) {
    List<Cohorts.Count> counts = new ArrayList<>();
    for (int year = 1970; year < 2000; year++) {
      for (int age = 24; age < 65; age++) {
        int cohort = year - age + 18;
        counts.add(
            new Cohorts.Count(
                cohort, age, 25, 25 * seen.applyAsDouble(1 / (1 + Math.exp(-logit(cohort, age))))));
      }
    }
    return counts;
  }

  @Test
  void exactCellsGiveTheSharesAtTwentyFour() {
    Series shares = Cohorts.of(counts(share -> share), 1924, 0).shares();
    for (int cohort = 1924; cohort <= 1993; cohort++) {
      assertEquals(1 / (1 + Math.exp(2.5 - 0.04 * (cohort - 1930))), shares.at(cohort), 1e-6);
    }
  }

  @Test
  void thinCellsGiveSharesThatAreShares() {
    RandomStream random = RandomStream.of(1, 0);
    Series shares =
        Cohorts.of(
                counts(
                    share ->
                        IntStream.range(0, 25).filter(person -> random.uniform() < share).count()
                            / 25.0),
                1910,
                1)
            .shares();
    assertTrue(Vectors.min(shares.values()) > 0 && Vectors.max(shares.values()) < 1);
    assertEquals(1 / (1 + Math.exp(2.5 - 0.04 * 30)), shares.at(1960), 0.04);
  }
}
