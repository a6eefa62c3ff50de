package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Vectors;

/**
 * The solved model of equation 15: the value of each alternative in any situation. The value of a
 * period is a sum of {@link ValueBasis} functions, with coefficients for each previous choice,
 * times the annuity of the years that are left.
 */
public final class ValueFunction implements Lives.Rule {
  /**
   * One period and status.
   *
   * @param coefficients by previous choice, as {@link Menu#leadingTo} lists them
   * @param slopes by previous choice and function, the derivatives of its coefficient by the
   *     utilities; none unless they were asked for
   */
  record Layer(ValueBasis basis, double[][] coefficients, double[][][] slopes) {}

  final LearningParameters parameters;
  final Horizon horizon;
  private final LearningModel model;
  private final Menu menu;
  private final List<UtilityTerms> utilities;

  /** By status, and by period from the second on. */
  private final List<NavigableMap<Integer, Layer>> layers;

  /** By status now, status next, and alternative: its place among the previous choices. */
  private final int[][][] places;

  private final List<double[]> shockNews;
  private final double[] annuities;

  ValueFunction(LearningParameters parameters, Horizon horizon) {
    this.parameters = parameters;
    this.horizon = horizon;
    model = parameters.model();
    menu = model.menu();
    utilities =
        IntStream.range(0, menu.statuses())
            .mapToObj(status -> new UtilityTerms(parameters, status))
            .toList();
    layers =
        Stream.<NavigableMap<Integer, Layer>>generate(TreeMap::new).limit(menu.statuses()).toList();
    places =
        IntStream.range(0, menu.statuses())
            .mapToObj(
                now ->
                    IntStream.range(0, menu.statuses())
                        .mapToObj(
                            next ->
                                menu.alternatives(now).stream()
                                    .mapToInt(menu.leadingTo(next)::indexOf)
                                    .toArray())
                        .toArray(int[][]::new))
            .toArray(int[][][]::new);
    shockNews =
        IntStream.range(0, model.sectors())
            .filter(sector -> parameters.shocks().innovation()[sector] > 0)
            .mapToObj(
                sector ->
                    Vectors.with(
                        new double[model.abilities() + model.sectors()],
                        new int[] {model.abilities() + sector},
                        new double[] {parameters.shocks().innovation()[sector]}))
            .toList();
    annuities = new double[horizon.retirement() + 2];
    for (int left = 1; left < annuities.length; left++) {
      annuities[left] = 1 + model.discount() * annuities[left - 1];
    }
  }

  void put(int period, int status, Layer layer) {
    layers.get(status).put(period, layer);
  }

  UtilityTerms utility(int status) {
    return utilities.get(status);
  }

  /** What a unit in each period that is left is worth now. */
  double annuity(double[] state) {
    return annuities[Math.max(0, Math.min(annuities.length - 1, horizon.remaining(state)))];
  }

  @Override
  public double[] values(double[] traits, double[] state, Beliefs beliefs) {
    return values(new Situation(traits, state, beliefs), new double[0][]);
  }

  /**
   * A closed alternative has a value of minus infinity. Unless {@code slopes} is empty, each
   * alternative's derivatives are added to it.
   */
  double[] values(Situation now, double[][] slopes) {
    UtilityTerms utility = utility(Menu.status(now.state()));
    for (int a = 0; a < slopes.length; a++) {
      utility.addSwitching(slopes[a], 0, 1, a, now);
    }
    return Vectors.plus(withoutSwitching(now, slopes), 1, utility.switching(now));
  }

  /** The same without what the previous choice adds. */
  double[] withoutSwitching(Situation now, double[][] slopes) {
    int status = Menu.status(now.state());
    List<Menu.Alternative> choices = menu.alternatives(status);
    double[] values = utility(status).lasting(now);
    double[] expected = parameters.shocks().forecast(now.beliefs().mean);
    Layer[] next =
        IntStream.range(status, menu.statuses())
            .mapToObj(later -> layer((int) now.state()[Slots.PERIOD] + 1, later))
            .toArray(Layer[]::new);
    double[][] functions =
        Stream.of(next).map(layer -> new double[layer.basis().size]).toArray(double[][]::new);
    for (int a = 0; a < values.length; a++) {
      Menu.Alternative choice = choices.get(a);
      if (!horizon.allows(menu, now.state(), choice.school())) {
        values[a] = Double.NEGATIVE_INFINITY;
        continue;
      }
      if (slopes.length > 0) {
        utility(status).addLasting(slopes[a], a, now);
      }
      List<double[]> news = new ArrayList<>(shockNews);
      Beliefs left = anticipate(now, choice, news);
      double graduation =
          model.graduationProbability(
              parameters.first(), now.traits(), now.state(), now.beliefs().mean, choice);
      for (int graduates = 0; graduates <= (graduation > 0 ? 1 : 0); graduates++) {
        double[] state = menu.after(now.state(), choice, graduates == 1);
        double weight =
            model.discount() * annuity(state) * (graduates == 1 ? graduation : 1 - graduation);
        Layer layer = next[graduates];
        int previous = places[status][status + graduates][a];
        double[] own = functions[graduates];
        layer.basis().expect(now.traits(), state, expected, left, news, own);
        values[a] += weight * Vectors.dot(own, layer.coefficients()[previous]);
        if (slopes.length > 0) {
          Vectors.addMultiples(slopes[a], Vectors.scaled(own, weight), layer.slopes()[previous]);
        }
      }
    }
    return values;
  }

  /**
   * The beliefs' covariance after a choice's signals, whose moves of the mean are added to {@code
   * news}.
   */
  Beliefs anticipate(Situation now, Menu.Alternative choice, List<double[]> news) {
    int[] equations = menu.signals(Menu.status(now.state()), choice);
    Beliefs left = now.beliefs();
    for (int e : equations) {
      Outcome outcome = model.outcomes().get(e);
      if (left.covariance(outcome.ability(), outcome.ability()) > 0) {
        left = Objects.equals(left, now.beliefs()) ? left.copy() : left;
        news.add(
            left.anticipate(
                outcome.ability(),
                parameters
                    .first()
                    .noise(e, outcome.variance(now.state()), outcome.isIndexed(now.state()))));
      }
    }
    return left;
  }

  List<double[]> shockNews() {
    return shockNews;
  }

  /** A period in which no point had this status takes the next that has one. */
  private Layer layer(int period, int status) {
    NavigableMap<Integer, Layer> own = layers.get(status);
    Map.Entry<Integer, Layer> found = own.ceilingEntry(period);
    return (found == null ? Objects.requireNonNull(own.lastEntry()) : found).getValue();
  }
}
