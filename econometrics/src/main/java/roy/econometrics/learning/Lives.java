package roy.econometrics.learning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/** Simulates people forwards (section 6.6). Each period takes the same draws whatever is chosen. */
public final class Lives {
  /** How people choose: the value of each alternative before its extreme-value shock. */
  @FunctionalInterface
  public interface Rule {
    double[] values(double[] traits, double[] state, Beliefs beliefs);
  }

  /**
   * A person with what nobody sees. Its random numbers depend on {@code seed} and {@code number}
   * alone.
   */
  public record Draw(Career person, int type, double[] abilities, long seed, long number) {}

  /** States and beliefs are those at the start of each period, and after the last. */
  public record Life(Draw draw, Career career, List<double[]> states, List<Beliefs> beliefs) {}

  private final LearningParameters parameters;
  private final LearningModel model;
  private final FirstStage first;
  private final Beliefs prior;

  public Lives(LearningParameters parameters) {
    this.parameters = parameters;
    model = parameters.model();
    first = parameters.first();
    prior = Beliefs.prior(first.abilityCovariance(), model.sectors());
  }

  /** Choices by the reduced form alone, as in the bootstrap. */
  Rule reducedForm() {
    ChoiceProbabilities probabilities = parameters.probabilities();
    return (traits, state, beliefs) ->
        probabilities.expectedLogs(traits, state, beliefs.mean, List.of());
  }

  /** Choices by the flow utilities, with the reduced form for the future. */
  public Rule structural() {
    return new FiniteDependence(parameters, parameters.probabilities())
        .rule(parameters.utilities());
  }

  public Draw draw(Career person, long seed, long number) {
    RandomStream random = RandomStream.of(seed, 2 * number);
    int type = Variates.category(random, first.typeShares());
    return new Draw(
        person,
        type,
        Matrices.times(first.root(), random.normals(model.abilities())),
        seed,
        number);
  }

  /**
   * A sample of the parametric bootstrap (Appendix C), complete or with as much missing as the data
   * has.
   */
  public List<Career> resample(List<Career> careers, boolean withMissing, RandomStream random) {
    Rule rule = reducedForm();
    MissingShares missing =
        withMissing ? MissingShares.of(model.menu(), careers) : new MissingShares(0, 0, 0);
    long seed = (long) random.below(Integer.MAX_VALUE) << 31 | random.below(Integer.MAX_VALUE);
    return IntStream.range(0, careers.size())
        .mapToObj(
            k -> {
              Career person = careers.get(random.below(careers.size()));
              return missing.hide(
                  model.menu(),
                  live(
                          draw(person, seed, k),
                          withMissing
                              ? person.periods().size()
                              : Em.usablePeriods(model.menu(), person),
                          rule)
                      .career(),
                  random);
            })
        .toList();
  }

  /**
   * The signals have random numbers of their own, so that they change none of the life's others.
   */
  Beliefs firstBeliefs(Draw draw, Information information) {
    return information.firstBeliefs(
        prior,
        draw.abilities(),
        RandomStream.of(~draw.seed(), draw.number()).normals(model.abilities()));
  }

  public Life live(Draw draw, int periods, Rule rule, Information information) {
    return live(draw, periods, rule, firstBeliefs(draw, information));
  }

  /** The life of someone who learns. */
  public Life live(Draw draw, int periods, Rule rule) {
    return live(draw, periods, rule, prior.copy());
  }

  Life live(Draw draw, int periods, Rule rule, Beliefs beliefs) {
    Menu menu = model.menu();
    RandomStream random = RandomStream.of(draw.seed(), 2 * draw.number() + 1);
    double[] traits = draw.person().traits();
    double[] state = model.slots().withType(draw.person().start(), draw.type());
    List<Career.Period> history = new ArrayList<>();
    List<double[]> states = new ArrayList<>();
    List<Beliefs> held = new ArrayList<>();
    int most = Math.max(menu.alternatives(0).size(), menu.alternatives(menu.statuses() - 1).size());
    for (int t = 0; ; t++) {
      for (int sector = 0; sector < model.sectors(); sector++) {
        beliefs.mean[model.abilities() + sector] =
            parameters.shocks().in(sector, draw.person().firstYear() + t);
      }
      states.add(state);
      held.add(beliefs.copy());
      if (t == periods) {
        return new Life(draw, draw.person().with(history), states, held);
      }
      double[] tastes = Vectors.generate(most, a -> Variates.gumbel(random));
      Menu.Alternative choice =
          menu.alternatives(Menu.status(state))
              .get(
                  Vectors.placeOfMax(Vectors.plus(rule.values(traits, state, beliefs), 1, tastes)));
      boolean graduates =
          random.uniform()
              < model.graduationProbability(first, traits, state, beliefs.mean, choice);
      double[] noises = random.normals(2);
      double[] outcomes = {Double.NaN, Double.NaN};
      for (int equation : menu.signals(Menu.status(state), choice)) {
        int kind = equation < model.sectors() ? 1 : 0;
        outcomes[kind] = signal(equation, draw, menu.during(state, choice), noises[kind], beliefs);
      }
      history.add(new Career.Period(choice, false, outcomes[0], outcomes[1], graduates));
      state = menu.after(state, choice, graduates);
    }
  }

  /** Gives a grade or wage, and updates the beliefs by it. */
  private double signal(
      int equation, Draw draw, double[] during, double standardNoise, Beliefs beliefs) {
    Outcome outcome = model.outcomes().get(equation);
    double noise = first.noise(equation, outcome.variance(during), outcome.isIndexed(during));
    double signal = draw.abilities()[outcome.ability()] + Math.sqrt(noise) * standardNoise;
    beliefs.observe(outcome.ability(), signal, noise);
    double index =
        signal
            + Regressor.sum(
                outcome.terms(),
                first.coefficients()[equation],
                draw.person().traits(),
                during,
                beliefs.mean)
            + (equation < model.sectors() ? beliefs.mean[model.abilities() + equation] : 0);
    return outcome.isIndexed(during)
        ? first.indices()[equation][0] + first.indices()[equation][1] * index
        : index;
  }
}
