package roy.econometrics.learning;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import roy.econometrics.linalg.Vectors;

/** The situations in which people may have chosen, given what is not seen of them. */
final class Choices {
  /** A situation, and the weight of each choice made in it. */
  record Seen(Situation situation, double[] counts) {}

  private Choices() {}

  /** Cases with no more weight than {@code negligible} are left out. */
  static List<Seen> of(
      LearningParameters parameters, Cases cases, double[] weights, double negligible) {
    LearningModel model = parameters.model();
    Beliefs prior = Beliefs.prior(parameters.first().abilityCovariance(), model.sectors());
    double[] explained = cases.explained(parameters.first());
    List<Seen> all = new ArrayList<>();
    // A person's cases agree until the first thing that is missing.
    Map<DoubleBuffer, Seen> own = new HashMap<>();
    for (int c = 0; c < weights.length; c++) {
      Cases.Case one = cases.all.get(c);
      double weight = weights[c];
      if (c > 0 && one.person() != cases.all.get(c - 1).person()) {
        own.clear();
      }
      if (weight > negligible) {
        new Filter(
            model,
            one,
            parameters.first(),
            explained,
            prior,
            (step, beliefs) -> {
              double[] state = model.menu().before(step.state());
              own.computeIfAbsent(
                          DoubleBuffer.wrap(
                              Vectors.concat(state, beliefs.mean, beliefs.variances())),
                          unused -> {
                            all.add(
                                new Seen(
                                    new Situation(one.traits(), state, beliefs.copy()),
                                    new double[model.menu().alternatives(step.status()).size()]));
                            return all.get(all.size() - 1);
                          })
                      .counts()[step.choice()] +=
                  weight;
            });
      }
    }
    return all;
  }
}
