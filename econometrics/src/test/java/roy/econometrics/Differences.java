package roy.econometrics;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.function.UnaryOperator;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Objective;

/** Checks analytic derivatives against central differences. */
public final class Differences {
  private static final double STEP = 1e-5;

  private Differences() {}

  public static void checkGradient(Objective objective, double[] at) {
    assertClose(
        Vectors.generate(
            at.length, j -> slope(point -> new double[] {objective.at(point).value()}, at, j)[0]),
        objective.at(at).gradient());
  }

  public static void checkInformation(Objective objective, double[] at) {
    double[][] information = objective.at(at).information();
    for (int j = 0; j < at.length; j++) {
      assertClose(
          Vectors.scaled(slope(point -> objective.at(point).gradient(), at, j), -1),
          information[j]);
    }
  }

  public static double[] slope(UnaryOperator<double[]> function, double[] at, int j) {
    double[] unit = Matrices.identity(at.length)[j];
    return Vectors.scaled(
        Vectors.plus(
            function.apply(Vectors.plus(at, STEP, unit)),
            -1,
            function.apply(Vectors.plus(at, -STEP, unit))),
        0.5 / STEP);
  }

  private static void assertClose(double[] expected, double[] actual) {
    assertArrayEquals(expected, actual, 1e-6 * Vectors.norm(expected));
  }
}
