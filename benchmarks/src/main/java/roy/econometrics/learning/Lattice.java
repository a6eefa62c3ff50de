package roy.econometrics.learning;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All states that follow from some first ones, for people who know their abilities. It is built
 * once, and solved backwards for one person after another. Its last layers are worth zero, unless
 * the caller fills them.
 */
final class Lattice {
  private static final int SHOCK_POINTS = 3;

  private final LearningParameters parameters;
  private final Horizon horizon;
  private final Menu menu;
  private final Decision.Buffers buffers;

  /** By status and alternative. */
  private final List<List<List<FlowUtility.Part>>> parts;

  private final List<Map<Integer, Decision>> decisions = new ArrayList<>();

  /** By status. */
  final List<Layer> first;

  final List<Layer> last;

  /** The number of each root within its layer. */
  final int[] roots;

  /** The roots share a period, an age and a type. Only the terms that are {@code kept} count. */
  Lattice(
      LearningParameters parameters,
      Horizon horizon,
      List<double[]> from,
      int periods,
      Predicate<Regressor> kept) {
    this.parameters = parameters;
    this.horizon = horizon;
    menu = parameters.model().menu();
    FlowUtility utility = new FlowUtility(parameters.model());
    parts =
        IntStream.range(0, menu.statuses())
            .mapToObj(
                s ->
                    menu.alternatives(s).stream()
                        .map(
                            a ->
                                utility.parts(parameters, s, a).stream()
                                    .filter(part -> kept.test(part.term()))
                                    .toList())
                        .toList())
            .toList();
    int period = (int) from.get(0)[Slots.PERIOD];
    first = layers(period);
    roots = from.stream().mapToInt(state -> first.get(Menu.status(state)).add(state)).toArray();
    List<Layer> now = first;
    List<List<Layer>> solved = new ArrayList<>();
    for (int step = 1; step <= periods; step++) {
      List<Layer> next = layers(period + step);
      Map<Integer, Decision> byStatus = new TreeMap<>();
      for (Layer layer : now) {
        if (!layer.states.isEmpty()) {
          byStatus.put(
              layer.status,
              new Decision(parameters, horizon, layer, next, parts.get(layer.status)));
        }
      }
      decisions.add(byStatus);
      solved.add(now);

      now = next;
    }
    int lanes = first.stream().mapToInt(layer -> layer.grid.lanes).max().orElseThrow();
    int states =
        solved.stream()
            .flatMap(List::stream)
            .mapToInt(layer -> layer.states.size())
            .max()
            .orElse(0);
    int cores =
        solved.stream().flatMap(List::stream).mapToInt(layer -> layer.cores.size()).max().orElse(0);
    buffers =
        new Decision.Buffers(
            new double[lanes][states],
            new double[parts.stream().mapToInt(List::size).max().orElseThrow()][cores],
            new double[cores]);
    double[][][][] byParity = new double[2][menu.statuses()][lanes][states];
    IntStream.range(0, periods)
        .forEach(
            step ->
                solved
                    .get(step)
                    .forEach(layer -> layer.expected = byParity[step % 2][layer.status]));
    last = now;
    last.forEach(layer -> layer.expected = new double[layer.grid.lanes][layer.states.size()]);
  }

  private List<Layer> layers(int period) {
    boolean open = period <= horizon.closes();
    return IntStream.range(0, menu.statuses())
        .mapToObj(
            status -> {
              int[] statuses =
                  IntStream.range(status, open ? menu.statuses() : status + 1).toArray();
              int[] sectors =
                  IntStream.of(statuses)
                      .flatMap(s -> IntStream.of(menu.sectors(s)))
                      .distinct()
                      .sorted()
                      .toArray();
              return new Layer(
                  status,
                  new ShockGrid(parameters.shocks(), sectors, SHOCK_POINTS),
                  relevant(statuses, open),
                  menu.slots());
            })
        .toList();
  }

  /** The slots that still matter to someone who can yet have these statuses. */
  private BitSet relevant(int[] statuses, boolean open) {
    Slots slots = menu.slots();
    BitSet relevant = new BitSet();
    relevant.set(Slots.ONE, Slots.GRADUATE + 1);
    relevant.set(slots.type(0), slots.type(slots.types()));
    for (int status : statuses) {
      for (int a = 0; a < parts.get(status).size(); a++) {
        int school = menu.alternatives(status).get(a).school();
        if (open || school == Menu.NONE) {
          parts.get(status).get(a).stream()
              .flatMapToInt(part -> IntStream.of(part.term().slots()))
              .forEach(relevant::set);
        }
        if (open && school != Menu.NONE) {
          relevant.set(slots.years(menu.schools().get(school).counter()));
        }
      }
    }
    if (open && statuses[0] == 0) {
      relevant.set(Slots.SCHOOL_YEARS);
      Stream.of(parameters.model().graduation())
          .flatMapToInt(term -> IntStream.of(term.slots()))
          .forEach(relevant::set);
    }
    return relevant;
  }

  /** {@code year} is that of the first layers, and {@code extra} is added to each job's utility. */
  void solve(double[] traits, double[] abilities, int year, double[] extra) {
    for (int step = decisions.size() - 1; step >= 0; step--) {
      int then = year + step;
      decisions
          .get(step)
          .values()
          .forEach(
              decision ->
                  decision.solve(
                      traits,
                      abilities,
                      extra,
                      sector -> parameters.shocks().in(sector, then),
                      buffers));
    }
  }

  /** For the person last solved, in a lattice that starts in the first period. */
  double[] continuations(double[] state) {
    return requireNonNull(decisions.get((int) state[Slots.PERIOD] - 1).get(Menu.status(state)))
        .continuations(state);
  }
}
