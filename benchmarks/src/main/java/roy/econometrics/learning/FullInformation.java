package roy.econometrics.learning;

import java.nio.DoubleBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Vectors;

/**
 * The lives of people who know their abilities from the start (section 7), by backward induction.
 */
public final class FullInformation {
  private final LearningParameters parameters;
  private final Horizon horizon;
  private final boolean shared;
  private final Lives lives;
  private final Lives.Rule utilities;

  /**
   * With {@code shareTail}, the years after schools close are interpolated if the terms allow it.
   */
  public FullInformation(LearningParameters parameters, Horizon horizon, boolean shareTail) {
    this.parameters = parameters;
    this.horizon = horizon;
    shared = shareTail && SharedTail.applies(parameters);
    lives = new Lives(parameters);
    utilities = new FlowUtility(parameters.model()).myopic(parameters);
    Slots slots = parameters.model().slots();
    Stream.concat(
            parameters.model().utilities().stream(),
            parameters.model().outcomes().stream().limit(slots.sectors()).map(Outcome::terms))
        .flatMap(Stream::of)
        .filter(term -> term.reads(slots::isPrevious) && term.reads(slots::isAccumulated))
        .findFirst()
        .ifPresent(
            term -> {
              throw new EstimationException(
                  "Full information cannot be solved with the term %s, which mixes the previous choice with schooling or experience.",
                  term.name());
            });
  }

  public boolean sharesTail() {
    return shared;
  }

  /**
   * The lives come grouped by first state and type. {@code periods} must end before schools close.
   */
  public void simulate(List<Lives.Draw> draws, int periods, Consumer<Lives.Life> each) {
    for (List<Lives.Draw> group : groups(draws)) {
      Function<Lives.Draw, Lives.Rule> solver = solver(group, shared);
      group.forEach(draw -> each.accept(live(draw, periods, solver.apply(draw))));
    }
  }

  /**
   * The largest error in a choice probability over some lives of the first group, against a
   * solution that shares nothing and has two more points for each shock.
   */
  public double largestError(List<Lives.Draw> draws, int periods, int count) {
    List<Lives.Draw> group = groups(draws).get(0);
    Function<Lives.Draw, Lives.Rule> approximate = solver(group, shared);
    Function<Lives.Draw, Lives.Rule> exact =
        new FullInformation(
                parameters,
                new Horizon(
                    horizon.closes(),
                    horizon.retirement(),
                    horizon.mostYears(),
                    horizon.mostSchoolYears(),
                    horizon.shockPoints() + 2),
                false)
            .solver(group, false);
    double largest = 0;
    for (int k = 0; k < count; k++) {
      Lives.Draw draw = group.get(k * group.size() / count);
      List<Lives.Rule> rules = List.of(exact.apply(draw), approximate.apply(draw));
      Lives.Life life = live(draw, periods, rules.get(0));
      for (int t = 0; t < periods; t++) {
        int period = t;
        double[][] shares =
            rules.stream()
                .map(
                    rule ->
                        rule.values(
                            draw.person().traits(),
                            life.states().get(period),
                            life.beliefs().get(period)))
                .toArray(double[][]::new);
        Stream.of(shares).forEach(Elementary::softmax);
        largest =
            Math.max(
                largest,
                Vectors.max(Vectors.map(Vectors.plus(shares[0], -1, shares[1]), Math::abs)));
      }
    }
    return largest;
  }

  private Lives.Life live(Lives.Draw draw, int periods, Lives.Rule rule) {
    return lives.live(
        draw, periods, rule, Beliefs.certain(draw.abilities(), parameters.model().sectors()));
  }

  private double[] start(Lives.Draw draw) {
    return parameters.model().slots().withType(draw.person().start(), draw.type());
  }

  private List<List<Lives.Draw>> groups(List<Lives.Draw> draws) {
    return List.copyOf(
        draws.stream()
            .collect(
                Collectors.groupingBy(
                    draw -> DoubleBuffer.wrap(start(draw)),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values());
  }

  /** A rule holds until the next person is solved. */
  Function<Lives.Draw, Lives.Rule> solver(List<Lives.Draw> group, boolean shareTail) {
    double[] start = start(group.get(0));
    int remaining = horizon.remaining(start);
    if (remaining < horizon.closes()) {
      throw new EstimationException(
          "Someone starts at age %d, and would retire before schools close. Raise retirement.",
          (int) start[Slots.AGE]);
    }
    boolean hasTail = shareTail && remaining > horizon.closes();
    Lattice lattice =
        new Lattice(
            parameters,
            horizon,
            List.of(start),
            hasTail ? horizon.closes() : remaining,
            term -> true);
    List<SharedTail> tails =
        lattice.last.stream()
            .filter(layer -> hasTail && !layer.states.isEmpty())
            .map(layer -> new SharedTail(parameters, horizon, layer, group))
            .toList();
    double[] nothing = new double[parameters.model().slots().jobs()];
    return draw -> {
      tails.forEach(tail -> tail.fill(draw));
      lattice.solve(draw.person().traits(), draw.abilities(), draw.person().firstYear(), nothing);
      return (traits, state, beliefs) ->
          Vectors.plus(utilities.values(traits, state, beliefs), 1, lattice.continuations(state));
    };
  }
}
