package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Vectors;

/**
 * Equation 29, for any base b. The paths (a, b, b) and (b, a, b) end in the same state, so the
 * value of a less that of b is made of utilities and choice probabilities along them. The base is
 * home, or for those who have graduated by now, a job. Signals, shocks and graduation are
 * integrated out.
 */
final class FiniteDependence {
  /**
   * One state's values, which are linear in the utility parameters.
   *
   * @param own each component's terms now, less their discounted value after a period at the base
   * @param wages the same for the expected wage, by alternative
   * @param base by alternative, the terms of the base's later utilities; none if that is home
   */
  record Row(double[] own, double[] wages, double[][] base, double[] offsets) {}

  private final LearningModel model;
  private final Menu menu;
  private final FirstStage first;
  private final AggregateShocks shocks;
  private final ChoiceProbabilities probabilities;
  private final FlowUtility utility;
  private final double discount;

  /** By status, the components that it has. */
  private final int[][] components;

  /** By status and periods ahead, what the news of each sector adds to beliefs. */
  private final List<List<List<double[]>>> news;

  FiniteDependence(LearningParameters parameters, ChoiceProbabilities probabilities) {
    this.model = parameters.model();
    this.first = parameters.first();
    this.shocks = parameters.shocks();
    this.probabilities = probabilities;
    menu = model.menu();
    utility = new FlowUtility(model);
    discount = model.discount();
    components =
        IntStream.range(0, menu.statuses())
            .mapToObj(
                s ->
                    menu.alternatives(s).stream()
                        .map(utility::components)
                        .flatMapToInt(IntStream::of)
                        .distinct()
                        .toArray())
            .toArray(int[][]::new);
    news =
        IntStream.range(0, menu.statuses()).mapToObj(s -> List.of(news(s, 1), news(s, 2))).toList();
  }

  private List<double[]> news(int status, int ahead) {
    List<double[]> directions = new ArrayList<>();
    for (int sector = 0; sector < model.sectors(); sector++) {
      int place = model.abilities() + sector;
      if (shocks.innovation()[sector] > 0
          && Stream.of(model.probabilities().get(status))
              .anyMatch(term -> term.belief() == place)) {
        double[] direction = new double[model.abilities() + model.sectors()];
        double persistence = shocks.persistence()[sector];
        direction[place] =
            shocks.innovation()[sector] * Math.sqrt(1 + (ahead - 1) * persistence * persistence);
        directions.add(direction);
      }
    }
    return directions;
  }

  Menu.Alternative base(int status) {
    return new Menu.Alternative(Menu.NONE, status == 0 ? Menu.NONE : model.graduateBase());
  }

  int[] components(int status) {
    return components[status];
  }

  /** The values of the alternatives, up to a constant. */
  Lives.Rule rule(double[] utilities) {
    int[][][] own =
        IntStream.range(0, menu.statuses())
            .mapToObj(
                s -> menu.alternatives(s).stream().map(utility::components).toArray(int[][]::new))
            .toArray(int[][][]::new);
    return (traits, state, beliefs) -> {
      int status = Menu.status(state);
      Row row = row(traits, state, beliefs);
      double[] byComponent = new double[model.utilities().size()];
      for (int c : components[status]) {
        for (int j = utility.start(c); j < utility.start(c + 1); j++) {
          byComponent[c] += row.own()[j] * utilities[j];
        }
      }
      double[] values = Vectors.plus(row.offsets(), utilities[utility.wagePlace()], row.wages());
      for (int a = 0; a < values.length; a++) {
        for (int c : own[status][a]) {
          values[a] += byComponent[c];
        }
        values[a] +=
            own[status][a].length < 2
                ? 0
                : (1 - discount)
                    * utilities[utility.combinationPlace(menu.alternatives(status).get(a))];
        values[a] += row.base().length == 0 ? 0 : Vectors.dot(row.base()[a], utilities);
      }
      return values;
    };
  }

  Row row(double[] traits, double[] state, Beliefs beliefs) {
    int status = Menu.status(state);
    List<Menu.Alternative> choices = menu.alternatives(status);
    Menu.Alternative base = base(status);
    double[] next = shocks.forecast(beliefs.mean);
    Path now =
        new Path(
            traits,
            state,
            beliefs,
            List.of(),
            0,
            new double[][] {beliefs.mean, next, shocks.forecast(next)});
    Path waited = now.after(base, false);
    double[] logsAfterWaiting = waited.logs();
    boolean works = base.job() != Menu.NONE;
    Row row =
        new Row(
            new double[utility.size()],
            new double[choices.size()],
            new double[works ? choices.size() : 0][utility.size()],
            new double[choices.size()]);
    for (int c : components[status]) {
      now.addTerms(row.own(), 1, c);
      waited.addTerms(row.own(), -discount, c);
    }
    for (int a = 0; a < choices.size(); a++) {
      Menu.Alternative choice = choices.get(a);
      row.wages()[a] = now.wage(choice) - discount * waited.wage(choice);
      if (choice.equals(base) && !works) {
        continue;
      }
      row.offsets()[a] = discount * logsAfterWaiting[a];

      double graduation = model.graduationProbability(first, traits, state, beliefs.mean, choice);
      for (int graduates = 0; graduates <= (graduation > 0 ? 1 : 0); graduates++) {
        double weight = discount * (graduates == 1 ? graduation : 1 - graduation);
        Path chosen = now.after(choice, graduates == 1);
        addBase(row, a, base, chosen, weight);
        addBase(row, a, base, chosen.after(base, false), weight * discount);
        addBase(row, a, base, waited.after(choice, graduates == 1), -weight * discount);
      }
    }
    return row;
  }

  /** Adds the utility of the base less the logarithm of its probability (equation 27). */
  private void addBase(Row row, int alternative, Menu.Alternative base, Path path, double weight) {
    // Those without a school come first among the alternatives.
    int place = base.job() + 1;
    row.offsets()[alternative] -= weight * path.logs()[place];

    if (base.job() != Menu.NONE) {
      path.addTerms(row.base()[alternative], weight, menu.schools().size() + base.job());
      row.wages()[alternative] += weight * path.wage(base);
    }
  }

  /** A future state, and the distribution of the beliefs there as seen from now. */
  private final class Path {
    private final double[] traits;
    private final double[] state;
    private final Beliefs beliefs;
    private final List<double[]> signals;
    private final int ahead;
    private final double[][] forecasts;

    Path(
        double[] traits,
        double[] state,
        Beliefs beliefs,
        List<double[]> signals,
        int ahead,
        double[][] forecasts) {
      this.traits = traits;
      this.state = state;
      this.beliefs = beliefs;
      this.signals = signals;
      this.ahead = ahead;
      this.forecasts = forecasts;
    }

    Path after(Menu.Alternative choice, boolean graduates) {
      int[] equations = menu.signals(Menu.status(state), choice);
      Beliefs later = equations.length == 0 ? beliefs : beliefs.copy();
      List<double[]> more = new ArrayList<>(signals);
      for (int e : equations) {
        Outcome outcome = model.outcomes().get(e);
        more.add(
            later.anticipate(
                outcome.ability(),
                first.noise(e, outcome.variance(state), outcome.isIndexed(state))));
      }
      return new Path(
          traits, menu.after(state, choice, graduates), later, more, ahead + 1, forecasts);
    }

    double[] logs() {
      List<double[]> directions = new ArrayList<>(signals);
      directions.addAll(news.get(Menu.status(state)).get(ahead - 1));
      return probabilities.expectedLogs(traits, state, forecasts[ahead], directions);
    }

    double wage(Menu.Alternative choice) {
      return utility.expectedWage(first, choice, traits, state, forecasts[ahead]);
    }

    void addTerms(double[] target, double factor, int component) {
      utility.addTerms(target, factor, component, traits, state, forecasts[ahead]);
    }
  }
}
