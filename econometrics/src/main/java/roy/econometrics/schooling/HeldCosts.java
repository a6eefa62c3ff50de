package roy.econometrics.schooling;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Likelihood;

/**
 * The likelihood with a wide normal prior on how far each type's cost of each level is from the
 * types' mean. A type that always or never takes a level has no finite cost of it, and a search
 * would follow that ridge for ever. With two factors the prior is on the logarithm of the own
 * cost's standard deviation over ability's, whose maximum can lie at zero. The prior's terms follow
 * the people's, as further units.
 */
public record HeldCosts(TasteLayout layout, Likelihood people) implements Likelihood {
  /** In standard deviations of the shock to a cost. */
  private static final double DEVIATION = 5;

  private static final double LOG_DEVIATION = 2;

  /** The weights of the people, and then of the prior's terms. */
  public double[] weights(double[] ofPeople) {
    return Vectors.concat(ofPeople, Vectors.constant(terms(), 1));
  }

  public int terms() {
    int types = layout.model.types();
    return types > 1 ? 2 * types : types == 0 && layout.model.costFactors() == 2 ? 1 : 0;
  }

  @Override
  public Contributions at(double[] parameters) {
    Contributions own = people.at(parameters);
    if (terms() == 0) {
      return own;
    }
    return layout.model.types() == 0 ? withOwnSpread(own, parameters) : withTypes(own, parameters);
  }

  private Contributions withOwnSpread(Contributions own, double[] parameters) {
    int cost = layout.names().indexOf("sd_own_cost");
    int ability = layout.names().indexOf("sd_ability");
    double gap = (parameters[cost] - parameters[ability]) / LOG_DEVIATION;
    return extended(
        own,
        new double[] {-gap * gap / 2},
        j -> new double[] {(j == cost ? -gap : j == ability ? gap : 0) / LOG_DEVIATION});
  }

  private static Contributions extended(
      Contributions own, double[] logs, IntFunction<double[]> scores) {
    return new Contributions(
        Vectors.concat(own.logs(), logs),
        Columns.of(
            IntStream.range(0, own.scores().width())
                .mapToObj(j -> Vectors.concat(own.scores().get(j), scores.apply(j)))
                .toArray(double[][]::new)));
  }

  private Contributions withTypes(Contributions own, double[] parameters) {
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
    return extended(
        own, Vectors.map(gaps, gap -> -gap * gap / (2 * DEVIATION * DEVIATION)), scores);
  }
}
