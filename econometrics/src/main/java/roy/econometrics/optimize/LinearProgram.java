package roy.econometrics.optimize;

import java.util.Arrays;
import java.util.Optional;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;
import roy.econometrics.linalg.Vectors;

/**
 * A small dense linear programme in variables that are not negative, solved by ojAlgo's simplex
 * method.
 */
public final class LinearProgram {
  static {
    // Otherwise it prints a notice about the machine.
    System.setProperty("shut.up.ojAlgo", "true");
  }

  private final LinearSolver.Builder builder;
  private final int variables;

  /** It minimises the sum with these costs. */
  public LinearProgram(double[] costs) {
    variables = costs.length;
    builder = LinearSolver.newBuilder(costs).lower(0);
  }

  /** A row that is too short has zeros for the rest. */
  public void atMost(double[] row, double limit) {
    builder.inequality(limit, Arrays.copyOf(row, variables));
  }

  public void equal(double[] row, double value) {
    builder.equality(value, Arrays.copyOf(row, variables));
  }

  /** Empty if it has no solution. */
  public Optional<double[]> solve() {
    Optimisation.Result result = builder.solve();
    return result.getState().isOptimal()
        ? Optional.of(Vectors.generate(variables, result::doubleValue))
        : Optional.empty();
  }
}
