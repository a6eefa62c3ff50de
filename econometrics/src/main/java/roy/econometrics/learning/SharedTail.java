package roy.econometrics.learning;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.smoothing.Chebyshev;

/**
 * The years after schools close, for one status. People then differ only in a constant for each
 * job, so these years are solved at a grid of constants and interpolated for everyone. The grid is
 * refined until it agrees with exact solutions at a sample of the people's own constants.
 */
final class SharedTail {
  /** For values, of which differences are log odds. */
  private static final double TOLERANCE = 1e-3;

  private static final int FEWEST_POINTS = 5;
  private static final int MOST_NODES = 5000;
  private static final int MOST_JOBS = 3;
  private static final int CHECKS = 12;

  private final Layer layer;
  private final Lattice tail;

  /** By job, its constant in each class of cores. */
  private final List<StateIndex> constants;

  private final int classes;

  /** The distinct pairs of a class and a state of the tail, and the pair of each state. */
  private final List<int[]> pairs = new ArrayList<>();

  private final int[] pairOf;
  private Chebyshev grid = new Chebyshev(new double[0], new double[0], 1);

  /** By state of the tail, lane and node. */
  private double[][][] table = {};

  SharedTail(LearningParameters parameters, Horizon horizon, Layer layer, List<Lives.Draw> draws) {
    this.layer = layer;
    Menu menu = parameters.model().menu();
    IntPredicate changing = changing(menu, layer.status);
    List<double[]> states = IntStream.range(0, layer.states.size()).mapToObj(layer::state).toList();
    tail =
        new Lattice(
            parameters,
            horizon,
            states,
            horizon.remaining(states.get(0)),
            term -> term.reads(changing));
    List<StateIndex> byCore = constants(parameters, layer.cores, changing);
    Map<DoubleBuffer, Integer> numbers = new HashMap<>();
    List<double[]> examples = new ArrayList<>();
    int[] classOf =
        IntStream.range(0, layer.cores.size())
            .map(
                core ->
                    Layer.number(
                        numbers,
                        DoubleBuffer.wrap(
                            Vectors.concat(
                                byCore.stream()
                                    .map(index -> index.signature(core))
                                    .toArray(double[][]::new))),
                        examples,
                        () -> layer.cores.get(core)))
            .toArray();
    constants = constants(parameters, examples, changing);
    classes = examples.size();
    Map<List<Integer>, Integer> pairNumbers = new HashMap<>();
    pairOf =
        IntStream.range(0, states.size())
            .map(
                s -> {
                  int[] pair = {classOf[layer.states.get(s)[0]], tail.roots[s]};
                  return Layer.number(pairNumbers, List.of(pair[0], pair[1]), pairs, () -> pair);
                })
            .toArray();
    tabulate(draws);
  }

  private static IntPredicate changing(Menu menu, int status) {
    Slots slots = menu.slots();
    int[] sectors = menu.sectors(status);
    return slot ->
        slot == Slots.PERIOD
            || slot == Slots.AGE
            || slots.isPrevious(slot)
            || IntStream.of(sectors).anyMatch(s -> slots.experience(s) == slot);
  }

  private static List<FlowUtility.Part> jobParts(
      LearningParameters parameters, int status, int job) {
    return new FlowUtility(parameters.model())
        .parts(parameters, status, new Menu.Alternative(Menu.NONE, job));
  }

  /**
   * Whether no term multiplies something that still changes by something that sets people apart.
   */
  static boolean applies(LearningParameters parameters) {
    Menu menu = parameters.model().menu();
    return menu.jobs().size() <= MOST_JOBS
        && IntStream.range(0, menu.statuses())
            .allMatch(
                status -> {
                  IntPredicate changing = changing(menu, status);
                  return IntStream.range(0, menu.jobs().size())
                      .mapToObj(job -> jobParts(parameters, status, job))
                      .flatMap(List::stream)
                      .map(FlowUtility.Part::term)
                      .filter(term -> term.reads(changing))
                      .noneMatch(
                          term ->
                              term.trait() != 0
                                  || term.belief() != Menu.NONE
                                  || term.reads(
                                      slot ->
                                          menu.slots().isAccumulated(slot)
                                              && !changing.test(slot)));
                });
  }

  private List<StateIndex> constants(
      LearningParameters parameters, List<double[]> cores, IntPredicate changing) {
    Menu menu = parameters.model().menu();
    return IntStream.range(0, menu.jobs().size())
        .mapToObj(
            job ->
                new StateIndex(
                    jobParts(parameters, layer.status, job).stream()
                        .filter(part -> !part.term().reads(changing))
                        .toList(),
                    cores.stream()
                        .map(core -> menu.during(core, new Menu.Alternative(Menu.NONE, job)))
                        .toList()))
        .toList();
  }

  /** By job and class. */
  private double[][] constantsOf(Lives.Draw draw) {
    return constants.stream()
        .map(index -> index.at(draw.person().traits(), draw.abilities()))
        .toArray(double[][]::new);
  }

  /** By lane and state of the tail. */
  private double[][] exact(double[] byJob) {
    tail.solve(new double[] {1}, new double[0], 0, byJob);
    return tail.first.get(layer.status).expected;
  }

  private void tabulate(List<Lives.Draw> draws) {
    double[] low = Vectors.constant(constants.size(), Double.POSITIVE_INFINITY);
    double[] high = Vectors.constant(constants.size(), Double.NEGATIVE_INFINITY);
    for (Lives.Draw draw : draws) {
      double[][] own = constantsOf(draw);
      Arrays.setAll(low, job -> Math.min(low[job], Vectors.min(own[job])));
      Arrays.setAll(high, job -> Math.max(high[job], Vectors.max(own[job])));
    }
    List<double[]> checks =
        IntStream.range(0, CHECKS)
            .mapToObj(
                k ->
                    Matrices.transpose(constantsOf(draws.get(k * draws.size() / CHECKS)))[
                        k * classes / CHECKS])
            .toList();
    for (int points = FEWEST_POINTS; ; points += 1 + points / 3) {
      grid = new Chebyshev(low, high, points);
      if (grid.size() > MOST_NODES) {
        throw new EstimationException(
            "The years after schools close cannot be interpolated closely enough. Set share_tail = false to solve them for each person.");
      }
      table = new double[tail.first.get(layer.status).states.size()][layer.grid.lanes][grid.size()];
      for (int node = 0; node < grid.size(); node++) {
        double[][] values = exact(grid.node(node));
        for (int lane = 0; lane < layer.grid.lanes; lane++) {
          for (int state = 0; state < table.length; state++) {
            table[state][lane][node] = values[lane][state];
          }
        }
      }
      if (checks.stream().allMatch(this::isAccurate)) {
        return;
      }
    }
  }

  private boolean isAccurate(double[] byJob) {
    double[] weights = grid.weights(byJob);
    double[][] values = exact(byJob);
    return IntStream.range(0, layer.grid.lanes)
        .allMatch(
            lane ->
                IntStream.range(0, table.length)
                    .allMatch(
                        s ->
                            Math.abs(Vectors.dot(weights, table[s][lane]) - values[lane][s])
                                < TOLERANCE));
  }

  /** Gives the layer this person's values. */
  void fill(Lives.Draw draw) {
    double[][] weights =
        Stream.of(Matrices.transpose(constantsOf(draw)))
            .map(grid::weights)
            .toArray(double[][]::new);
    int lanes = layer.grid.lanes;
    double[] byPair = new double[pairs.size() * lanes];
    for (int p = 0; p < pairs.size(); p++) {
      int[] pair = pairs.get(p);
      for (int lane = 0; lane < lanes; lane++) {
        byPair[p * lanes + lane] = Vectors.dot(weights[pair[0]], table[pair[1]][lane]);
      }
    }
    for (int lane = 0; lane < lanes; lane++) {
      double[] own = layer.expected[lane];
      for (int s = 0; s < own.length; s++) {
        own[s] = byPair[pairOf[s] * lanes + lane];
      }
    }
  }
}
