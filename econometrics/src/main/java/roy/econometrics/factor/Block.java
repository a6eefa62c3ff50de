package roy.econometrics.factor;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * People with the same schooling who show the same equations, and what the sampler has drawn for
 * them. Its columns are the covariates, then each equation's variable or index, then the factors.
 */
final class Block {
  final int[] people;
  final int level;
  final int[] equations;
  final Columns covariates;

  /** By equation; empty for those not shown. A binary equation has its drawn index here. */
  final double[][] responses;

  /** The zeros and ones of the binary equations. */
  final double[][] seen;

  final double[][] factors;

  /** The component of each factor that each person is in. */
  final int[][] components;

  /** The covariates that its equations use, in ascending order. */
  final int[] used;

  private Block(FactorModel model, FactorData data, int[] people) {
    this.people = people;
    level = data.levels()[people[0]];
    equations =
        IntStream.range(0, model.equations().size())
            .filter(e -> data.shows(model.equation(e), people[0]))
            .toArray();
    covariates = data.covariates().take(people);
    responses = new double[model.equations().size()][0];
    seen = new double[responses.length][0];
    for (int e : equations) {
      int variable = model.equation(e).variable();
      responses[e] =
          variable < 0 ? new double[people.length] : Vectors.take(data.values()[variable], people);
      seen[e] = model.equation(e).binary() ? responses[e].clone() : seen[e];
    }
    factors = new double[model.factors().size()][people.length];
    components = new int[factors.length][people.length];
    used =
        IntStream.concat(
                IntStream.of(0),
                IntStream.of(equations).flatMap(e -> IntStream.of(model.equation(e).covariates())))
            .distinct()
            .sorted()
            .toArray();
  }

  static List<Block> of(FactorModel model, FactorData data) {
    Groups patterns =
        Groups.by(
            data.people(),
            person ->
                List.of(
                    data.levels()[person],
                    model.equations().stream().map(e -> data.shows(e, person)).toList()));
    return Stream.of(patterns.members()).map(people -> new Block(model, data, people)).toList();
  }

  int size() {
    return people.length;
  }

  /** An equation's covariates and factors times its slopes. */
  double[] predicted(int e, FactorParameters parameters) {
    int[] own = parameters.model().equation(e).covariates();
    double[] sum = new double[size()];
    for (int slot = 0; slot < parameters.slopes[e].length; slot++) {
      if (parameters.slopes[e][slot] != 0) {
        Vectors.addTo(
            sum,
            parameters.slopes[e][slot],
            slot < own.length ? covariates.get(own[slot]) : factors[slot - own.length]);
      }
    }
    return sum;
  }

  /** Each person's components as one number, with the first factor's as its lowest digit. */
  int[] combinations(FactorModel model) {
    int[] combinations = new int[size()];
    for (int k = factors.length - 1; k >= 0; k--) {
      int base = model.factors().get(k).components();
      for (int i = 0; i < combinations.length; i++) {
        combinations[i] = combinations[i] * base + components[k][i];
      }
    }
    return combinations;
  }
}
