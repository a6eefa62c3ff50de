package roy.econometrics.factor;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.distribution.Inequality;
import roy.econometrics.distribution.Quantiles;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/** Who moves when the covariates of the choice change, and what that does (section 8). */
public final class PolicyResponse {
  private static final int DECILES = 10;

  private final PotentialOutcomes people;
  private final double[][] after;

  /** Takes the sample's covariates under the policy. */
  public PolicyResponse(PotentialOutcomes people, Columns changed) {
    this.people = people;
    int index = people.population.model.index();
    after =
        PotentialOutcomes.below(
            Vectors.plus(
                people.population.spread(people.parameters.explained(index, changed)),
                1,
                people.taste),
            Stream.of(people.parameters.limits(changed))
                .map(people.population::spread)
                .toArray(double[][]::new));
  }

  /** Weights for those who choose a level under the policy. */
  public double[] choosing(int level) {
    return Vectors.product(people.everyone(), Vectors.plus(after[level + 1], -1, after[level]));
  }

  /** The mean number of levels by which people move up. */
  public double rise() {
    return change(level -> Vectors.constant(people.index.length, level));
  }

  /** The change in the mean of something that depends on the level. */
  public double change(IntFunction<double[]> byLevel) {
    double sum = 0;
    for (int level = 0; level < after.length - 1; level++) {
      sum +=
          Vectors.dot(
              Vectors.plus(choosing(level), -1, people.choosing(level)), byLevel.apply(level));
    }
    return sum / Vectors.sum(people.everyone());
  }

  /** The share who leave the lowest level, in each decile of what its people had (Figure 11). */
  public double[] takersByDecile(double[] initial) {
    double[] stayers = people.choosing(0);
    Groups deciles = new Groups(Quantiles.groups(initial, stayers, DECILES), DECILES);
    double[] moved =
        deciles.sums(Vectors.map(Vectors.plus(stayers, -1, choosing(0)), m -> Math.max(0, m)));
    double[] all = deciles.sums(stayers);
    return Vectors.generate(DECILES, d -> moved[d] / all[d]);
  }

  /** The Gini coefficient of what people have, without the policy and with it. */
  public double[] gini(IntFunction<double[]> byLevel) {
    double[] values = stack(byLevel);
    int[] order = Vectors.order(values);
    return new double[] {
      Inequality.gini(values, stack(people::choosing), order),
      Inequality.gini(values, stack(this::choosing), order)
    };
  }

  private double[] stack(IntFunction<double[]> byLevel) {
    return Vectors.concat(
        IntStream.range(0, after.length - 1).mapToObj(byLevel).toArray(double[][]::new));
  }
}
