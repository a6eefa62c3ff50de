package roy.econometrics.regression;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/** Removes any number of sets of group effects from a variable, without forming their dummies. */
public final class FixedEffects {
  /** Shares of a variable's length and of its square that the largest set may leave. */
  private static final double ROUNDING = 1e-13;

  private static final double NEARLY_ABSORBED = 1e-4;

  private final List<Groups> sets;
  private final double[] weights;

  /** The place of the set with the most groups, and its groups' weights. */
  private final int largest;

  private final double[] totals;
  private final List<Groups> later;
  private final int[] offsets;
  private final double[][] laterWeights;
  private final @Nullable LaterEffects equations;

  private final GroupSlopes slopes;
  private final int parameters;

  /** Variables and what is left of them, if several equations share these effects. */
  private final @Nullable Map<DoubleBuffer, double[]> removed;

  FixedEffects(List<Groups> sets, double[] weights) {
    this(sets, List.of(), weights, false);
  }

  /**
   * If {@code shared}, it remembers each variable that it has been given, which must not change.
   */
  public FixedEffects(
      List<Groups> sets, List<GroupSlopes.Slope> slopes, double[] weights, boolean shared) {
    this.slopes = new GroupSlopes(slopes, weights);
    parameters = parameters(sets);
    removed = shared ? new ConcurrentHashMap<>() : null;
    this.sets = sets;
    this.weights = weights;
    largest = Vectors.placeOfMax(sets.stream().mapToDouble(Groups::count).toArray());
    totals = sets.isEmpty() ? new double[0] : sets.get(largest).sums(weights);
    later = IntStream.range(0, sets.size()).filter(s -> s != largest).mapToObj(sets::get).toList();
    offsets = new int[later.size() + 1];
    for (int s = 0; s < later.size(); s++) {
      offsets[s + 1] = offsets[s] + later.get(s).count();
    }
    laterWeights = later.stream().map(set -> set.sums(weights)).toArray(double[][]::new);
    equations =
        later.isEmpty()
            ? null
            : new LaterEffects(
                sets.get(largest), totals, later, offsets, weights, Vectors.concat(laterWeights));
  }

  /**
   * The rows that are left when those alone in a group are removed, again and again. Such a row is
   * fitted exactly, and only makes standard errors look smaller (Correia 2015).
   */
  public static int[] withoutSingletons(List<Groups> sets, int rows) {
    BitSet dropped = new BitSet();
    for (int before = -1; before < dropped.cardinality(); ) {
      before = dropped.cardinality();
      for (Groups set : sets) {
        int[] codes = set.codes();
        int[] sizes = set.sizes();
        dropped.stream().forEach(row -> sizes[codes[row]]--);
        boolean any = IntStream.of(sizes).anyMatch(size -> size == 1);
        for (int row = 0; any && row < rows; row++) {
          if (sizes[codes[row]] == 1) {
            dropped.set(row);
          }
        }
      }
    }
    int[] kept = new int[rows - dropped.cardinality()];
    for (int row = 0, k = 0; row < rows; row++) {
      if (!dropped.get(row)) {
        kept[k++] = row;
      }
    }
    return kept;
  }

  /**
   * The number of free effects. It is exact for one or two sets. A further set loses the most
   * redundancies that it has with any single earlier one, which can overstate the number.
   */
  static int parameters(List<Groups> sets) {
    int count = 0;
    for (int j = 0; j < sets.size(); j++) {
      Groups set = sets.get(j);
      count +=
          set.count()
              - sets.subList(0, j).stream()
                  .mapToInt(earlier -> components(earlier, set))
                  .max()
                  .orElse(0);
    }
    return count;
  }

  /** The number of parts that no row links. */
  public static int components(Groups a, Groups b) {
    int[] many = (a.count() > b.count() ? a : b).codes();
    int[] few = (a.count() > b.count() ? b : a).codes();
    int[] parent = IntStream.range(0, Math.min(a.count(), b.count())).toArray();
    // Each of the many groups links all that it meets to the first.
    int[] met = new int[Math.max(a.count(), b.count())];
    int components = parent.length;
    for (int row = 0; row < many.length && components > 1; row++) {
      if (met[many[row]] == 0) {
        met[many[row]] = few[row] + 1;
      }
      int first = root(parent, met[many[row]] - 1);
      int second = root(parent, few[row]);
      if (first != second) {
        parent[Math.max(first, second)] = Math.min(first, second);
        components--;
      }
    }
    return components;
  }

  private static int root(int[] parent, int start) {
    int node = start;
    while (parent[node] != node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  }

  /** Each row's leverage from the effects alone. */
  double[] leverage() {
    if (slopes.count() > 0) {
      throw new EstimationException(
          "HC2, HC3 and CR2 allow no slopes by group. Write them as factor(...):x.");
    }
    if (sets.size() > 1) {
      throw new EstimationException(
          "HC2, HC3 and CR2 allow one set of fixed effects. Write the others as factor(...).");
    }
    return Vectors.generate(
        weights.length, i -> sets.isEmpty() ? 0 : weights[i] / totals[sets.get(0).codes()[i]]);
  }

  /** The weighted least-squares residual. */
  double[] remove(double[] variable) {
    if (sets.isEmpty()) {
      return variable;
    }
    return removed == null
        ? removeAll(variable)
        : removed.computeIfAbsent(DoubleBuffer.wrap(variable), unseen -> removeAll(variable));
  }

  private double[] removeAll(double[] variable) {
    return slopes.count() == 0
        ? removeLevels(variable)
        : slopes.remove(variable, this::removeLevels);
  }

  private double[] removeLevels(double[] variable) {
    double[] residual = variable.clone();
    split(residual);
    return residual;
  }

  /** The free effects, without the slopes. */
  int levelCount() {
    return parameters;
  }

  int slopeCount() {
    return slopes.count();
  }

  /** By set and group. Every set but the largest has a mean of zero. */
  List<double[]> of(double[] variable) {
    return split(variable.clone());
  }

  /** Takes the effects out of a variable, and gives them. */
  private List<double[]> split(double[] residual) {
    double before = equations == null ? 0 : squares(residual);
    double[] own = removeMeans(residual);
    List<double[]> effects = new ArrayList<>();
    if (equations != null) {
      // What rounding leaves of the means would make the later equations inconsistent.
      double left = squares(residual);
      if (left < ROUNDING * ROUNDING * before) {
        Arrays.fill(residual, 0);
      } else if (left < NEARLY_ABSORBED * before) {
        Vectors.addTo(own, 1, removeMeans(residual));
      }

      double[] all =
          equations.solve(
              Vectors.concat(
                  later.stream().map(set -> set.sums(residual, weights)).toArray(double[][]::new)),
              squares(residual));
      for (int s = 0; s < later.size(); s++) {
        double[] raw = Arrays.copyOfRange(all, offsets[s], offsets[s + 1]);
        double mean = Vectors.mean(raw, laterWeights[s]);
        effects.add(Vectors.map(raw, effect -> effect - mean));
        subtract(residual, later.get(s), effects.get(s));
      }
      Vectors.addTo(own, 1, removeMeans(residual));
    }
    effects.add(largest, own);
    return effects;
  }

  /** In the four lanes of {@link Vectors#dot}. */
  private double squares(double[] values) {
    double[] lanes = new double[4];
    int whole = values.length & ~3;
    for (int i = 0; i < whole; i += 4) {
      for (int lane = 0; lane < 4; lane++) {
        lanes[lane] += values[i + lane] * weights[i + lane] * values[i + lane];
      }
    }
    for (int i = whole; i < values.length; i++) {
      lanes[0] += values[i] * weights[i] * values[i];
    }
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
  }

  private double[] removeMeans(double[] residual) {
    double[] means = sets.get(largest).sums(residual, weights);
    for (int group = 0; group < means.length; group++) {
      means[group] /= totals[group];
    }
    subtract(residual, sets.get(largest), means);
    return means;
  }

  private static void subtract(double[] residual, Groups set, double[] effects) {
    int[] codes = set.codes();
    for (int row = 0; row < residual.length; row++) {
      residual[row] -= effects[codes[row]];
    }
  }
}
