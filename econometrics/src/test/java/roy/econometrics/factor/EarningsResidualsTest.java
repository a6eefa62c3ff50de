package roy.econometrics.factor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

class EarningsResidualsTest {
  private static double[][] panel(int people, int ages, int seen) {
    Random random = new Random(3);
    double[][] residuals = new double[people][ages];
    for (double[] person : residuals) {
      double effect = random.nextGaussian();
      double deviation = random.nextGaussian() * 0.5;
      for (int age = 0; age < ages; age++) {
        person[age] =
            age < seen && (age == 0 || random.nextDouble() > 0.1) ? effect + deviation : Double.NaN;
        deviation = 0.6 * deviation + 0.4 * random.nextGaussian();
      }
    }
    return residuals;
  }

  @Test
  void theCorrectionUndoesNickellsBias() {
    EarningsResiduals process = new EarningsResiduals(panel(20_000, 10, 8));
    assertTrue(process.persistence() < 0.45);
    assertEquals(0.6, process.correctedPersistence(), 0.015);
  }

  @Test
  void aBiennialPanelGivesTheYearlyPersistence() {
    double[][] residuals = panel(20_000, 20, 20);
    Stream.of(residuals)
        .forEach(person -> Arrays.setAll(person, age -> age % 2 == 0 ? person[age] : Double.NaN));
    assertEquals(0.6, new EarningsResiduals(residuals).correctedPersistence(), 0.015);
  }

  @Test
  void imputationKeepsWhatIsSeenAndReturnsToThePersonsMean() {
    double[][] residuals = panel(200, 400, 10);
    double[] filled = new EarningsResiduals(residuals).completed(0, RandomStream.of(1, 1));
    double[] seen = DoubleStream.of(residuals[0]).filter(Double::isFinite).toArray();
    assertArrayEquals(seen, Vectors.take(filled, Vectors.where(residuals[0], Double::isFinite)));
    assertEquals(
        Vectors.sum(seen) / seen.length,
        Vectors.sum(Arrays.copyOfRange(filled, 20, 400)) / 380,
        0.04);
  }
}
