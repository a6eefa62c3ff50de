package roy.econometrics.learning;

import java.util.List;
import java.util.function.Function;

/**
 * The flow utility of one status' alternatives, split into what the previous choice adds and the
 * rest.
 */
final class UtilityTerms {
  /** By alternative. */
  private final FlowUtility.Part[][] lasting;

  private final FlowUtility.Part[][] switching;
  private final List<Menu.Alternative> choices;
  private final Menu menu;

  UtilityTerms(LearningParameters parameters, int status) {
    menu = parameters.model().menu();
    choices = menu.alternatives(status);
    FlowUtility utility = new FlowUtility(parameters.model());
    Function<Boolean, FlowUtility.Part[][]> parts =
        previous ->
            choices.stream()
                .map(
                    choice ->
                        utility.parts(parameters, status, choice).stream()
                            .filter(part -> part.term().reads(menu.slots()::isPrevious) == previous)
                            .toArray(FlowUtility.Part[]::new))
                .toArray(FlowUtility.Part[][]::new);
    lasting = parts.apply(false);
    switching = parts.apply(true);
  }

  /** By alternative, the terms that do not read the previous choice. */
  double[] lasting(Situation now) {
    return sums(lasting, now);
  }

  double[] switching(Situation now) {
    return sums(switching, now);
  }

  private double[] sums(FlowUtility.Part[][] parts, Situation now) {
    double[] sums = new double[parts.length];
    double[] during = now.state().clone();
    for (int a = 0; a < sums.length; a++) {
      menu.mark(during, choices.get(a), 1);
      for (FlowUtility.Part part : parts[a]) {
        sums[a] += part.coefficient() * part.term().value(now.traits(), during, now.beliefs().mean);
      }
      menu.mark(during, choices.get(a), 0);
    }
    return sums;
  }

  /** Adds the derivatives of an alternative's lasting terms by the utilities. */
  void addLasting(double[] slopes, int alternative, Situation now) {
    add(slopes, 0, 1, lasting, alternative, now);
  }

  /** The same for the others, times a weight, from a place on. */
  void addSwitching(double[] slopes, int from, double weight, int alternative, Situation now) {
    add(slopes, from, weight, switching, alternative, now);
  }

  private void add(
      double[] slopes,
      int from,
      double weight,
      FlowUtility.Part[][] parts,
      int alternative,
      Situation now) {
    double[] during = menu.during(now.state(), choices.get(alternative));
    for (FlowUtility.Part part : parts[alternative]) {
      slopes[from + part.place()] +=
          weight * part.factor() * part.term().value(now.traits(), during, now.beliefs().mean);
    }
  }
}
