package roy.econometrics.learning;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import roy.econometrics.linalg.Vectors;

/**
 * The states that people of one status can reach in one period, without the slots that no longer
 * matter. A state is a core, which is what has been accumulated, and the previous choice.
 */
final class Layer {
  final int status;
  final ShockGrid grid;
  final List<double[]> cores = new ArrayList<>();

  /** Each with the core that came first. */
  final List<double[]> previous = new ArrayList<>();

  /** The core and the previous choice of each state. */
  final List<int[]> states = new ArrayList<>();

  /**
   * By lane and state, the value that is expected a period before. It is a buffer that the solution
   * uses again two periods earlier.
   */
  double[][] expected = {};

  private final int[] coreSlots;
  private final int[] previousSlots;
  private final Map<DoubleBuffer, Integer> coreNumbers = new HashMap<>();
  private final Map<DoubleBuffer, Integer> previousNumbers = new HashMap<>();
  private final Map<List<Integer>, Integer> stateNumbers = new HashMap<>();

  Layer(int status, ShockGrid grid, BitSet relevant, Slots slots) {
    this.status = status;
    this.grid = grid;
    coreSlots = relevant.stream().filter(slot -> slot < slots.inSchool(0)).toArray();
    previousSlots = relevant.stream().filter(slot -> slot >= slots.firstPeriod()).toArray();
  }

  /** The number of a state, which is added if it is new. */
  int add(double[] state) {
    double[] ownCore = Vectors.take(state, coreSlots);
    double[] ownPrevious = Vectors.take(state, previousSlots);
    int core =
        number(
            coreNumbers,
            DoubleBuffer.wrap(ownCore),
            cores,
            () -> Vectors.with(new double[state.length], coreSlots, ownCore));
    int last =
        number(
            previousNumbers,
            DoubleBuffer.wrap(ownPrevious),
            previous,
            () -> Vectors.with(cores.get(0), previousSlots, ownPrevious));
    return number(stateNumbers, List.of(core, last), states, () -> new int[] {core, last});
  }

  /** The place of a key's item in a list, to which it is added if it is new. */
  static <K, V> int number(Map<K, Integer> numbers, K key, List<V> items, Supplier<V> item) {
    return numbers.computeIfAbsent(
        key,
        unused -> {
          items.add(item.get());
          return items.size() - 1;
        });
  }

  int coreOf(double[] state) {
    return Objects.requireNonNull(
        coreNumbers.get(DoubleBuffer.wrap(Vectors.take(state, coreSlots))));
  }

  double[] state(int number) {
    return Vectors.with(
        cores.get(states.get(number)[0]),
        previousSlots,
        Vectors.take(previous.get(states.get(number)[1]), previousSlots));
  }
}
