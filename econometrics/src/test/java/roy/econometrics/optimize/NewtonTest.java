package roy.econometrics.optimize;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

class NewtonTest {
  private static Objective of(
      ToDoubleFunction<double[]> value,
      UnaryOperator<double[]> gradient,
      Function<double[], double[][]> information) {
    return x ->
        new Objective.Point() {
          @Override
          public double value() {
            return value.applyAsDouble(x);
          }

          @Override
          public double[] gradient() {
            return gradient.apply(x);
          }

          @Override
          public double[][] information() {
            return information.apply(x);
          }
        };
  }

  @Test
  void itClimbsRosenbrocksValleyFromWhereThatIsNotConcave() {
    Objective valley =
        of(
            x -> -100 * Math.pow(x[1] - x[0] * x[0], 2) - Math.pow(1 - x[0], 2),
            x ->
                new double[] {
                  400 * x[0] * (x[1] - x[0] * x[0]) + 2 * (1 - x[0]), -200 * (x[1] - x[0] * x[0])
                },
            x ->
                new double[][] {
                  {1200 * x[0] * x[0] - 400 * x[1] + 2, -400 * x[0]}, {-400 * x[0], 200}
                });
    Newton.Result result = Newton.maximize(valley, new double[] {-1, 3});
    assertTrue(result.converged());
    assertArrayEquals(new double[] {1, 1}, result.parameters(), 1e-8);
  }

  @Test
  void itSaysWhyItFailed() {
    double[] start = {1, 1};
    Objective ridge =
        of(
            x -> -Math.pow(x[0] + x[1], 2) / 2,
            x -> Vectors.constant(2, -x[0] - x[1]),
            x -> new double[][] {{1, 1}, {1, 1}});
    assertEquals(Newton.Outcome.SINGULAR, Newton.maximize(ridge, start).outcome());
    assertEquals(
        Newton.Outcome.BAD_START,
        Newton.maximize(of(x -> Double.NaN, x -> x, x -> Matrices.identity(2)), start).outcome());
    assertEquals(
        Newton.Outcome.TOO_MANY_ITERATIONS,
        Newton.maximize(of(x -> x[0], x -> new double[] {1, 0}, x -> Matrices.identity(2)), start)
            .outcome());
  }
}
