package roy.econometrics.factor;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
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
  final double[] weights;

  /** By equation; empty for those not shown. A value that is hidden has its latest draw here. */
  final double[][] responses;

  /** What the data shows of the equations that hide any values. */
  final double[][] seen;

  /** With their means. */
  final double[][] factors;

  /** The component of each factor that each person is in. */
  final int[][] components;

  /** The covariates that its equations and the factors use, in ascending order. */
  final int[] used;

  private Block(FactorModel model, FactorData data, int[] people) {
    this.people = people;
    level = data.levels()[people[0]];
    equations =
        IntStream.range(0, model.equations().size())
            .filter(e -> data.shows(model.equation(e), people[0]))
            .toArray();
    covariates = data.covariates().take(people);
    weights = Vectors.take(data.weights(), people);
    responses = new double[model.equations().size()][0];
    seen = new double[responses.length][0];
    for (int e : equations) {
      int variable = model.equation(e).variable();
      responses[e] =
          variable < 0 ? new double[people.length] : Vectors.take(data.values()[variable], people);
      seen[e] = model.equation(e).response().isLatent() ? responses[e].clone() : seen[e];
    }
    factors = new double[model.factors().size()][people.length];
    components = new int[factors.length][people.length];
    used =
        Stream.of(
                IntStream.of(0),
                IntStream.of(equations).flatMap(e -> IntStream.of(model.equation(e).covariates())),
                IntStream.range(0, factors.length).flatMap(k -> IntStream.of(model.mean(k))))
            .flatMapToInt(some -> some)
            .distinct()
            .sorted()
            .toArray();
  }

  static List<Block> of(FactorModel model, FactorData data) {
    return by(model, data, (equation, person) -> false);
  }

  /** Blocks in each of which an equation is censored for everyone, or for nobody. */
  static List<Block> byCensoring(FactorModel model, FactorData data) {
    return by(
        model,
        data,
        (e, person) ->
            e.response().isCensored() && e.response().hides(data.values()[e.variable()][person]));
  }

  private static List<Block> by(
      FactorModel model, FactorData data, BiPredicate<Equation, Integer> apart) {
    Groups patterns =
        Groups.by(
            data.people(),
            person ->
                List.of(
                    data.levels()[person],
                    model.equations().stream()
                        .map(e -> !data.shows(e, person) ? 0 : apart.test(e, person) ? 1 : 2)
                        .toList()));
    return Stream.of(patterns.members()).map(people -> new Block(model, data, people)).toList();
  }

  int size() {
    return people.length;
  }

  /** An equation's covariates and factors times its slopes. */
  double[] predicted(int e, FactorParameters parameters) {
    int[] own = parameters.model().equation(e).covariates();
    double[][] terms = new double[own.length + factors.length][];
    Arrays.setAll(
        terms, slot -> slot < own.length ? covariates.get(own[slot]) : factors[slot - own.length]);
    double[] sum = new double[size()];
    Vectors.combine(sum, parameters.slopes[e], terms);
    return sum;
  }

  /** The part of a factor that its mixture gives. It must not be changed. */
  double[] aboutMean(int factor, FactorParameters parameters) {
    return parameters.means[factor].length == 0
        ? factors[factor]
        : Vectors.plus(factors[factor], -1, parameters.factorMeans(factor, covariates));
  }

  /** The places of some covariates among those in use. */
  int[] placesOf(int[] some) {
    return IntStream.of(some).map(j -> Arrays.binarySearch(used, j)).toArray();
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
