package roy.econometrics.learning;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * One step of the backward solution (equation 15), for one layer. The previous choice only
 * multiplies the odds of each alternative, so the states of a core share their exponentials.
 */
final class Decision {
  /** Room to work in, which all steps share so that it stays in the cache. */
  record Buffers(double[][] scratch, double[][] odds, double[] row) {}

  /** An alternative, over the cores in which it is open. */
  private final class Option {
    final Menu.Alternative choice;
    final int[] cores;
    final int[] next;
    final boolean inOrder;

    /** The places among the cores from which one may graduate, and the states that follow. */
    final int[] atRisk;

    final int[] graduated;
    final StateIndex utility;
    final StateIndex switching;
    final StateIndex graduation;

    double[] utilities = {};
    double[] chances = {};

    /** By core, the value of what follows at the shocks that the person really meets. */
    final double[] continuations;

    Option(Menu.Alternative choice, Horizon horizon, List<FlowUtility.Part> parts) {
      Menu menu = parameters.model().menu();
      this.choice = choice;
      cores =
          IntStream.range(0, layer.cores.size())
              .filter(c -> horizon.allows(menu, layer.cores.get(c), choice.school()))
              .toArray();
      List<double[]> open = IntStream.of(cores).mapToObj(layer.cores::get).toList();
      next =
          open.stream().mapToInt(core -> following.add(menu.after(core, choice, false))).toArray();
      inOrder =
          next.length > 0 && IntStream.range(0, next.length).allMatch(k -> next[k] == next[0] + k);
      atRisk =
          IntStream.range(0, cores.length)
              .filter(k -> menu.mayGraduate(open.get(k), choice))
              .toArray();
      graduated =
          IntStream.of(atRisk)
              .map(k -> graduates.add(menu.after(open.get(k), choice, true)))
              .toArray();
      List<double[]> during = open.stream().map(core -> menu.during(core, choice)).toList();
      Map<Boolean, List<FlowUtility.Part>> byPrevious =
          parts.stream()
              .collect(
                  Collectors.partitioningBy(part -> part.term().reads(menu.slots()::isPrevious)));
      utility = new StateIndex(byPrevious.getOrDefault(false, List.of()), during);
      switching =
          new StateIndex(
              byPrevious.getOrDefault(true, List.of()),
              layer.previous.stream().map(state -> menu.during(state, choice)).toList());
      graduation =
          new StateIndex(
              IntStream.range(0, parameters.model().graduation().length)
                  .mapToObj(
                      j ->
                          new FlowUtility.Part(
                              parameters.model().graduation()[j],
                              parameters.first().graduation()[j],
                              j,
                              1))
                  .toList(),
              IntStream.of(atRisk).mapToObj(during::get).toList());
      continuations = new double[cores.length];
    }
  }

  private final LearningParameters parameters;
  private final Layer layer;
  private final Layer following;
  private final Layer graduates;
  private final Option[] options;
  private final int[] followingLanes;
  private final int[] graduateLanes;

  /** By previous choice, its states and their cores. */
  private final int[][] states;

  private final int[][] stateCores;

  /** Adds the states that follow to the next period's layers. {@code parts} are by alternative. */
  Decision(
      LearningParameters parameters,
      Horizon horizon,
      Layer layer,
      List<Layer> next,
      List<List<FlowUtility.Part>> parts) {
    this.parameters = parameters;
    this.layer = layer;
    following = next.get(layer.status);
    graduates = next.get(next.size() - 1);
    List<Menu.Alternative> choices = parameters.model().menu().alternatives(layer.status);
    options =
        IntStream.range(0, choices.size())
            .filter(
                a ->
                    choices.get(a).school() == Menu.NONE
                        || layer.cores.get(0)[Slots.PERIOD] <= horizon.closes())
            .mapToObj(a -> new Option(choices.get(a), horizon, parts.get(a)))
            .toArray(Option[]::new);
    followingLanes = layer.grid.lanesIn(following.grid);
    graduateLanes =
        Stream.of(options).anyMatch(option -> option.atRisk.length > 0)
            ? layer.grid.lanesIn(graduates.grid)
            : new int[0];
    states =
        new Groups(
                layer.states.stream().mapToInt(state -> state[1]).toArray(), layer.previous.size())
            .members();
    stateCores =
        Stream.of(states)
            .map(own -> IntStream.of(own).map(s -> layer.states.get(s)[0]).toArray())
            .toArray(int[][]::new);
  }

  /** Needs the next period solved for the same person. */
  void solve(
      double[] traits,
      double[] abilities,
      double[] extra,
      IntToDoubleFunction shock,
      Buffers buffers) {
    double[] weights = layer.grid.weights(shock);
    double[][] values = layer.grid.input(layer.expected, buffers.scratch());
    double[][] odds = Arrays.copyOf(buffers.odds(), options.length);
    int count = layer.states.size();
    double[][] multipliers = new double[layer.previous.size()][options.length];
    for (int a = 0; a < options.length; a++) {
      Option option = options[a];
      Arrays.fill(odds[a], 0, layer.cores.size(), 0);
      Arrays.fill(option.continuations, 0);
      option.utilities = option.utility.at(traits, abilities);
      option.chances = option.graduation.at(traits, abilities);
      for (int k = 0; k < option.chances.length; k++) {
        option.chances[k] = 1 / (1 + Elementary.exp(-option.chances[k]));
      }
      double[] switching = option.switching.at(traits, abilities);
      for (int p = 0; p < switching.length; p++) {
        multipliers[p][a] =
            Elementary.exp(
                switching[p] + (option.choice.job() == Menu.NONE ? 0 : extra[option.choice.job()]));
      }
    }
    // Any level will do that keeps the exponentials in range.
    double level = parameters.model().discount() * following.expected[0][0];
    for (int lane = 0; lane < layer.grid.lanes; lane++) {
      for (int a = 0; a < options.length; a++) {
        fillOdds(options[a], lane, weights[lane], level, buffers.row(), odds[a]);
      }
      double[] own = values[lane];
      for (int p = 0; p < multipliers.length; p++) {
        Vectors.combine(buffers.row(), multipliers[p], odds, layer.cores.size());
        move(buffers.row(), stateCores[p], own, states[p]);
      }
      Elementary.logInPlace(own, count);
      for (int s = 0; s < count; s++) {
        own[s] += level;
      }
    }
    layer.grid.expect(layer.expected, buffers.scratch(), count);
  }

  private static void move(double[] source, int[] from, double[] target, int[] to) {
    for (int k = 0; k < from.length; k++) {
      target[to[k]] = source[from[k]];
    }
  }

  private void fillOdds(
      Option option, int lane, double weight, double level, double[] row, double[] byCore) {
    int[] next = option.next;
    double[] later = following.expected[followingLanes[lane]];
    if (option.inOrder) {
      System.arraycopy(later, next[0], row, 0, next.length);
    } else {
      for (int k = 0; k < next.length; k++) {
        row[k] = later[next[k]];
      }
    }
    double[] asGraduate =
        option.atRisk.length == 0 ? later : graduates.expected[graduateLanes[lane]];
    for (int r = 0; r < option.atRisk.length; r++) {
      row[option.atRisk[r]] +=
          option.chances[r] * (asGraduate[option.graduated[r]] - row[option.atRisk[r]]);
    }
    double discount = parameters.model().discount();
    if (weight != 0) {
      Vectors.addTo(option.continuations, weight * discount, row);
    }
    double constant =
        (option.choice.job() == Menu.NONE
                ? 0
                : parameters.utilities()[parameters.utilities().length - 1]
                    * layer.grid.shock(
                        lane,
                        parameters
                            .model()
                            .menu()
                            .jobs()
                            .get(option.choice.job())
                            .sector(layer.status)))
            - level;
    addUtilities(row, discount, option.utilities, constant);
    Elementary.expInPlace(row, next.length);
    if (next.length == layer.cores.size()) {
      System.arraycopy(row, 0, byCore, 0, next.length);
    } else {
      for (int k = 0; k < next.length; k++) {
        byCore[option.cores[k]] = row[k];
      }
    }
  }

  private static void addUtilities(
      double[] row, double discount, double[] utilities, double constant) {
    for (int k = 0; k < utilities.length; k++) {
      row[k] = utilities[k] + constant + discount * row[k];
    }
  }

  /** By alternative, the discounted value of what follows; minus infinity where it is closed. */
  double[] continuations(double[] state) {
    int core = layer.coreOf(state);
    List<Menu.Alternative> choices = parameters.model().menu().alternatives(layer.status);
    double[] found = Vectors.constant(choices.size(), Double.NEGATIVE_INFINITY);
    for (Option option : options) {
      int k = Arrays.binarySearch(option.cores, core);
      if (k >= 0) {
        if (!Double.isFinite(option.continuations[k])) {
          throw new EstimationException(
              "The backward solution overflows: some utilities are in the hundreds. Check the terms in age and experience.");
        }
        found[choices.indexOf(option.choice)] = option.continuations[k];
      }
    }
    return found;
  }
}
