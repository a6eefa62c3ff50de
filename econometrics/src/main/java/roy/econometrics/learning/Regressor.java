package roy.econometrics.learning;

import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A term: one of a person's fixed traits, times a function of the state, times at most one belief.
 *
 * @param trait its place among the traits, of which the first is 1
 * @param slots those that the function reads
 * @param function none if it is just the first of the slots
 * @param belief its place in {@link Beliefs#mean}, or {@link Menu#NONE}
 */
public record Regressor(
    String name,
    int trait,
    int[] slots,
    @Nullable ToDoubleFunction<double[]> function,
    int belief) {
  public static Regressor ofSlot(String name, int slot) {
    return new Regressor(name, 0, new int[] {slot}, null, Menu.NONE);
  }

  public static Regressor ofBelief(String name, int belief) {
    return new Regressor(name, 0, new int[] {Slots.ONE}, null, belief);
  }

  double ofState(double[] state) {
    return function == null ? state[slots[0]] : function.applyAsDouble(state);
  }

  /** Without the belief. */
  public double known(double[] traits, double[] state) {
    return traits[trait] * ofState(state);
  }

  double value(double[] traits, double[] state, double[] beliefs) {
    return belief == Menu.NONE ? known(traits, state) : known(traits, state) * beliefs[belief];
  }

  public static double sum(
      Regressor[] terms, double[] coefficients, double[] traits, double[] state, double[] beliefs) {
    double sum = 0;
    for (int j = 0; j < terms.length; j++) {
      sum += coefficients[j] * terms[j].value(traits, state, beliefs);
    }
    return sum;
  }

  /** Whether it is this variable of the state, and nothing else. */
  boolean isSlot(int slot) {
    return trait == 0 && function == null && belief == Menu.NONE && slots[0] == slot;
  }

  public boolean reads(IntPredicate slot) {
    return IntStream.of(slots).anyMatch(slot);
  }
}
