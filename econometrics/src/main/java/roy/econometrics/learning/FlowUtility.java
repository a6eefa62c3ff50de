package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Vectors;

/**
 * Equation 12. Its parameters are those of each school and then of each job, an intercept for each
 * way of combining the two, and last the coefficient of the expected log wage. Home gives zero.
 */
public final class FlowUtility {
  /** A term with its coefficient. */
  record Part(Regressor term, double coefficient) {}

  private static final Regressor ONE = Regressor.ofSlot("1", Slots.ONE);

  private final LearningModel model;
  private final Menu menu;
  private final int[] starts;
  private final List<Menu.Alternative> combinations;

  public FlowUtility(LearningModel model) {
    this.model = model;
    this.menu = model.menu();
    starts = new int[model.utilities().size() + 1];
    for (int c = 1; c < starts.length; c++) {
      starts[c] = starts[c - 1] + model.utilities().get(c - 1).length;
    }
    combinations =
        IntStream.range(0, menu.statuses())
            .mapToObj(menu::alternatives)
            .flatMap(List::stream)
            .filter(a -> components(a).length == 2)
            .toList();
  }

  public int size() {
    return wagePlace() + 1;
  }

  public int wagePlace() {
    return start(model.utilities().size()) + combinations.size();
  }

  /**
   * Where a component's parameters begin, with its intercept. After the last, the combinations
   * begin.
   */
  public int start(int component) {
    return starts[component];
  }

  public List<Menu.Alternative> combinations() {
    return combinations;
  }

  int combinationPlace(Menu.Alternative choice) {
    return start(model.utilities().size()) + combinations.indexOf(choice);
  }

  int[] components(Menu.Alternative choice) {
    return IntStream.of(
            choice.school(),
            choice.job() == Menu.NONE ? Menu.NONE : menu.schools().size() + choice.job())
        .filter(c -> c != Menu.NONE)
        .toArray();
  }

  /** Adds a multiple of a component's terms to their places among the parameters. */
  void addTerms(
      double[] target,
      double factor,
      int component,
      double[] traits,
      double[] state,
      double[] beliefs) {
    Regressor[] terms = model.utilities().get(component);
    for (int j = 0; j < terms.length; j++) {
      target[starts[component] + j] += factor * terms[j].value(traits, state, beliefs);
    }
  }

  /** Zero without a job. */
  double expectedWage(
      FirstStage first,
      Menu.Alternative choice,
      double[] traits,
      double[] state,
      double[] beliefs) {
    if (choice.job() == Menu.NONE) {
      return 0;
    }
    int sector = menu.jobs().get(choice.job()).sector(Menu.status(state));
    Outcome wages = model.outcomes().get(sector);
    return beliefs[model.abilities() + sector]
        + beliefs[wages.ability()]
        + Regressor.sum(
            wages.terms(),
            first.coefficients()[sector],
            traits,
            menu.during(state, choice),
            beliefs);
  }

  /**
   * All of an alternative's utility but the aggregate shock, as terms in the state during the
   * period.
   */
  List<Part> parts(LearningParameters parameters, int status, Menu.Alternative choice) {
    double[] values = parameters.utilities();
    List<Part> parts = new ArrayList<>();
    for (int component : components(choice)) {
      parts.addAll(
          parts(
              model.utilities().get(component),
              Arrays.copyOfRange(values, starts[component], starts[component + 1])));
    }
    if (combinations.contains(choice)) {
      parts.add(new Part(ONE, values[combinationPlace(choice)]));
    }
    if (choice.job() != Menu.NONE) {
      int sector = menu.jobs().get(choice.job()).sector(status);
      Outcome wages = model.outcomes().get(sector);
      parts.addAll(
          parts(
              wages.terms(),
              Vectors.scaled(parameters.first().coefficients()[sector], values[wagePlace()])));
      parts.add(new Part(Regressor.ofBelief("ability", wages.ability()), values[wagePlace()]));
    }
    return parts;
  }

  static List<Part> parts(Regressor[] terms, double[] coefficients) {
    return IntStream.range(0, terms.length)
        .mapToObj(j -> new Part(terms[j], coefficients[j]))
        .toList();
  }

  /** The choices of people who look no further than this period. */
  Lives.Rule myopic(LearningParameters parameters) {
    List<List<List<Part>>> all =
        IntStream.range(0, menu.statuses())
            .mapToObj(s -> menu.alternatives(s).stream().map(a -> parts(parameters, s, a)).toList())
            .toList();
    return (traits, state, beliefs) -> {
      int status = Menu.status(state);
      return Vectors.generate(
          all.get(status).size(),
          a -> {
            Menu.Alternative choice = menu.alternatives(status).get(a);
            double[] during = menu.during(state, choice);
            double sum =
                choice.job() == Menu.NONE
                    ? 0
                    : parameters.utilities()[wagePlace()]
                        * beliefs
                            .mean[model.abilities() + menu.jobs().get(choice.job()).sector(status)];
            for (Part part : all.get(status).get(a)) {
              sum += part.coefficient() * part.term().value(traits, during, beliefs.mean);
            }
            return sum;
          });
    };
  }
}
