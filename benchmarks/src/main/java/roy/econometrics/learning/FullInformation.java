package roy.econometrics.learning;

import java.util.List;
import roy.econometrics.linalg.Vectors;

/**
 * The exact solution for people who know their abilities, by backward induction over every state of
 * one person after another. It is the peer of {@link Solver}, and is feasible only when schools
 * close.
 */
public final class FullInformation {
  private final LearningParameters parameters;
  private final Lattice lattice;

  /** For people with one first state, type included. */
  public FullInformation(LearningParameters parameters, Horizon horizon, Lives.Draw first) {
    this.parameters = parameters;
    double[] start = parameters.model().slots().withType(first.person().start(), first.type());
    lattice =
        new Lattice(
            parameters,
            horizon,
            List.of(start),
            horizon.remaining(start),
            term -> term.belief() < parameters.model().abilities());
  }

  /** The rule holds until the next person is solved. */
  public Lives.Rule solve(Lives.Draw draw) {
    lattice.solve(
        draw.person().traits(),
        draw.abilities(),
        draw.person().firstYear(),
        new double[parameters.model().slots().jobs()]);
    return (traits, state, beliefs) -> {
      UtilityTerms utility = new UtilityTerms(parameters, Menu.status(state));
      Situation now = new Situation(traits, state, beliefs);
      return Vectors.plus(
          Vectors.plus(utility.lasting(now), 1, utility.switching(now)),
          1,
          lattice.continuations(state));
    };
  }
}
