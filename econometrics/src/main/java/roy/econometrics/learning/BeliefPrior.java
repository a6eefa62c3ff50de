package roy.econometrics.learning;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A weak prior on the coefficient of a belief. Where an ability hardly varies, beliefs vary still
 * less, and their coefficient could be anything. Full information would multiply that by the whole
 * ability, and show an effect where there is nothing to learn. So the prior is in units of the
 * grades or wages that signal the ability: a standard deviation of them moves an index by about 2.5
 * at most (Gelman, Jakulin, Pittau and Su 2008).
 */
final class BeliefPrior {
  private static final double DEVIATION = 2.5;

  private BeliefPrior() {}

  private static double signalDeviation(Cases cases, int ability) {
    return IntStream.range(0, cases.deviations.length)
        .filter(e -> cases.model.outcomes().get(e).ability() == ability)
        .mapToDouble(e -> cases.deviations[e])
        .max()
        .orElse(0);
  }

  /**
   * By term; zero for one without a belief. What multiplies the belief is measured where it is not
   * zero.
   */
  static double[] precisions(Cases cases, Regressor[] terms) {
    double[] precisions = new double[terms.length];
    for (int j = 0; j < terms.length; j++) {
      Regressor term = terms[j];
      if (term.belief() != Menu.NONE) {
        double unit = signalDeviation(cases, term.belief()) / DEVIATION;
        precisions[j] =
            unit
                * unit
                * cases.all.stream()
                    .flatMapToDouble(
                        one ->
                            Stream.of(one.steps())
                                .mapToDouble(step -> term.known(one.traits(), step.state())))
                    .filter(value -> value != 0)
                    .map(value -> value * value)
                    .average()
                    .orElse(1);
      }
    }
    return precisions;
  }
}
