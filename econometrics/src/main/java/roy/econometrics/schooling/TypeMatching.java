package roy.econometrics.schooling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Bfgs;
import roy.econometrics.optimize.Objective;
import roy.econometrics.optimize.Search;

/**
 * Climbs from one local maximum to the next, with three types or more. Nobody has wages at two
 * levels, so wages show the groups within each level, but not which group at one level is which at
 * another. Each way of matching them has a maximum of its own, and there are too many for starts
 * alone to find. So each level's two largest groups are given to every other pair of types in turn,
 * with costs that send those types there.
 */
public final class TypeMatching {
  private static final int MOST_ROUNDS = 12;

  /** Every matching gets so many steps, and the best few are then followed to their ends. */
  private static final int TRIAL_STEPS = 6;

  private static final int FOLLOWED = 2;

  /** No type starts with less than this share of a level, so that its costs are finite. */
  private static final double LEAST_MASS = 0.03;

  /** Mean chances are taken over about so many people. */
  private static final int PEOPLE = 200;

  private record End(double[] parameters, double height) {}

  private final TasteLayout layout;
  private final List<Student> students;
  private final Objective likelihood;
  private final double tolerance;
  private final int types;

  public TypeMatching(
      TasteLayout layout, List<Student> students, Objective likelihood, double tolerance) {
    this.layout = layout;
    this.students =
        IntStream.iterate(
                0, i -> i < students.size(), i -> i + Math.max(1, students.size() / PEOPLE))
            .mapToObj(students::get)
            .toList();
    this.likelihood = likelihood;
    this.tolerance = tolerance;
    types = layout.model.types();
  }

  /**
   * With two types the signs of the loadings cover every matching, and this is the nearest maximum.
   */
  public double[] climb(double[] start) {
    End best = followed(start);
    for (int round = 0;
        round < MOST_ROUNDS && types > 2 && Double.isFinite(best.height());
        round++) {
      double bar = best.height() + Search.SAME_HEIGHT;
      Optional<End> higher =
          matchings(layout.unpack(best.parameters())).stream()
              .map(own -> at(Bfgs.advance(likelihood, own, TRIAL_STEPS)))
              .filter(end -> Double.isFinite(end.height()))
              .sorted(Comparator.comparingDouble(end -> -end.height()))
              .limit(FOLLOWED)
              .map(end -> followed(end.parameters()))
              .filter(end -> end.height() > bar)
              .findFirst();
      if (higher.isEmpty()) {
        break;
      }
      best = higher.get();
    }
    return best.parameters();
  }

  private End followed(double[] start) {
    return at(Bfgs.approach(likelihood, start, tolerance));
  }

  private End at(double[] parameters) {
    return new End(parameters, likelihood.at(parameters).value());
  }

  private List<double[]> matchings(Tastes tastes) {
    double[][] masses = masses(tastes);
    List<double[]> all = new ArrayList<>();
    for (int level = 0; level < 3; level++) {
      int[] largest = Vectors.order(Vectors.scaled(masses[level], -1));
      for (int first = 0; first < types; first++) {
        for (int second = 0; second < types; second++) {
          if (first != second && (first != largest[0] || second != largest[1])) {
            all.add(matched(tastes, masses, level, largest, first, second));
          }
        }
      }
    }
    return all.stream().filter(own -> Arrays.stream(own).allMatch(Double::isFinite)).toList();
  }

  /** By level and type, the share of all people. */
  private double[][] masses(Tastes tastes) {
    Solution solution = new Solution(layout.model, tastes, new double[2]);
    return Matrices.transpose(
        solution.population().stream()
            .map(
                type -> {
                  double[] sums = new double[3];
                  students.forEach(
                      student ->
                          Vectors.addTo(
                              sums,
                              type.weight() / students.size(),
                              solution.probabilities(student, type)));
                  return sums;
                })
            .toArray(double[][]::new));
  }

  /**
   * The level's two largest groups keep their wages and their sizes, as the types {@code first} and
   * {@code second}.
   */
  private double[] matched(
      Tastes old, double[][] oldMasses, int level, int[] largest, int first, int second) {
    Tastes tastes = layout.of(layout.values(old));
    double[] abilities = tastes.hidden()[0];
    double loading =
        old.loadings()[level]
            * (abilities[largest[0]] - abilities[largest[1]])
            / (abilities[first] - abilities[second]);
    tastes.wages()[level][0] +=
        old.loadings()[level] * abilities[largest[0]] - loading * abilities[first];
    tastes.loadings()[level] = loading;
    double[][] masses = Matrices.copy(oldMasses);
    Arrays.fill(masses[level], 0);
    masses[level][first] = oldMasses[level][largest[0]];
    masses[level][second] = oldMasses[level][largest[1]];
    double rest = (Vectors.sum(oldMasses[level]) - Vectors.sum(masses[level])) / (types - 2);
    for (int l = 0; l < 3; l++) {
      for (int type = 0; type < types; type++) {
        masses[l][type] =
            Math.max(
                l == level && type != first && type != second ? rest : masses[l][type],
                LEAST_MASS * Vectors.sum(oldMasses[l]));
      }
    }
    Arrays.setAll(tastes.hidden()[2], type -> masses[0][type] + masses[1][type] + masses[2][type]);
    fitCosts(tastes, masses);
    // The first two types set the origin and the unit of costs, so they are those farthest apart.
    int[] byCost = Vectors.order(tastes.hidden()[1]);
    return layout.pack(
        tastes.withTypesIn(
            IntStream.range(0, types).map(k -> byCost[k == 0 ? 0 : types - k]).toArray()));
  }

  /**
   * Finds each type's cost of each level that gives it about these masses, and keeps their first
   * principal component.
   */
  private void fitCosts(Tastes tastes, double[][] masses) {
    Solution solution = new Solution(layout.model, tastes, new double[2]);
    double[][] costs = new double[2][types];
    double[] own = tastes.costs()[1];
    double ofCollege = own[0];
    for (int type = 0; type < types; type++) {
      double ability = tastes.hidden()[0][type];
      List<double[]> work =
          students.stream().map(student -> solution.work(student, ability)).toList();
      ToDoubleFunction<ToDoubleFunction<LevelChance>> mean =
          part ->
              IntStream.range(0, students.size())
                      .mapToDouble(
                          i -> part.applyAsDouble(solution.chance(students.get(i), work.get(i), 0)))
                      .sum()
                  / students.size();
      double beyond = masses[1][type] + masses[2][type];
      costs[1][type] =
          mean.applyAsDouble(chance -> chance.second)
              - StandardNormal.quantile(masses[2][type] / beyond);
      // The first choice holds the option of the second, at this type's cost.
      own[0] = ofCollege + costs[1][type];
      costs[0][type] =
          mean.applyAsDouble(chance -> chance.first)
              - StandardNormal.quantile(beyond / (beyond + masses[0][type]));
      own[0] = ofCollege;
    }
    for (int k = 0; k < 2; k++) {
      double centre = Vectors.sum(costs[k]) / types;
      tastes.costs()[k][0] += centre;
      costs[k] = Vectors.map(costs[k], cost -> cost - centre);
    }
    double angle =
        StrictMath.atan2(
                2 * Vectors.dot(costs[0], costs[1]),
                Vectors.dot(costs[0], costs[0]) - Vectors.dot(costs[1], costs[1]))
            / 2;
    tastes.costLoadings()[0] = StrictMath.cos(angle);
    tastes.costLoadings()[1] = StrictMath.sin(angle);
    Arrays.setAll(
        tastes.hidden()[1],
        type ->
            tastes.costLoadings()[0] * costs[0][type] + tastes.costLoadings()[1] * costs[1][type]);
  }
}
