package roy.econometrics.schooling;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Likelihood;

/**
 * The likelihood with a wide normal prior on how far each type's cost of each level is from the
 * types' mean. A type that always or never takes a level has no finite cost of it, and a search
 * would follow that ridge for ever. The prior's terms follow the people's, as further units.
 */
public record HeldCosts(TasteLayout layout, Likelihood people) implements Likelihood {
  /** In standard deviations of the shock to a cost. */
  private static final double DEVIATION = 5;

  /** The weights of the people, and then of the prior's terms. */
  public double[] weights(double[] ofPeople) {
    return Vectors.concat(ofPeople, Vectors.constant(terms(), 1));
  }

  private int terms() {
    return layout.model.types() > 1 ? 2 * layout.model.types() : 0;
  }

  @Override
  public Contributions at(double[] parameters) {
    Contributions own = people.at(parameters);
    if (terms() == 0) {
      return own;
    }
    Tastes tastes = layout.unpack(parameters);
    double[] costs = tastes.hidden()[1];
    int types = costs.length;
    double mean = Vectors.sum(costs) / types;
    double[] gaps =
        Vectors.generate(
            terms(), term -> tastes.costLoadings()[term / types] * (costs[term % types] - mean));
    double[][] arrays = layout.arrays(tastes);
    int[] places = layout.places();
    IntFunction<double[]> scores =
        j ->
            Vectors.generate(
                terms(),
                term -> {
                  double slope = 0;
                  if (arrays[j] == tastes.costLoadings() && places[j] == term / types) {
                    slope = costs[term % types] - mean;
                  } else if (arrays[j] == costs) {
                    slope =
                        tastes.costLoadings()[term / types]
                            * ((places[j] == term % types ? 1 : 0) - 1.0 / types);
                  }
                  return -gaps[term] * slope / (DEVIATION * DEVIATION);
                });
    return new Contributions(
        Vectors.concat(
            own.logs(), Vectors.map(gaps, gap -> -gap * gap / (2 * DEVIATION * DEVIATION))),
        Columns.of(
            IntStream.range(0, parameters.length)
                .mapToObj(j -> Vectors.concat(own.scores().get(j), scores.apply(j)))
                .toArray(double[][]::new)));
  }
}
