package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Equation 12. Its parameters are those of each school and then of each job, an intercept for each
 * way of combining the two, and last the coefficient of the expected log wage. Home gives zero.
 */
public final class FlowUtility {
  /** A term, whose coefficient is a factor times the parameter at some place. */
  record Part(Regressor term, double coefficient, int place, double factor) {}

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

  /** An alternative's utility, as terms in the state during the period. */
  List<Part> parts(LearningParameters parameters, int status, Menu.Alternative choice) {
    List<Part> parts = new ArrayList<>();
    Adder add =
        (term, place, factor) ->
            parts.add(new Part(term, factor * parameters.utilities()[place], place, factor));
    for (int component : components(choice)) {
      Regressor[] terms = model.utilities().get(component);
      IntStream.range(0, terms.length).forEach(j -> add.part(terms[j], starts[component] + j, 1));
    }
    if (combinations.contains(choice)) {
      add.part(ONE, combinationPlace(choice), 1);
    }
    if (choice.job() != Menu.NONE) {
      int sector = menu.jobs().get(choice.job()).sector(status);
      Outcome wages = model.outcomes().get(sector);
      IntStream.range(0, wages.terms().length)
          .forEach(
              j ->
                  add.part(
                      wages.terms()[j], wagePlace(), parameters.first().coefficients()[sector][j]));
      add.part(Regressor.ofBelief("ability", wages.ability()), wagePlace(), 1);
      add.part(Regressor.ofBelief("shock", model.abilities() + sector), wagePlace(), 1);
    }
    return parts;
  }

  private interface Adder {
    void part(Regressor term, int place, double factor);
  }
}
