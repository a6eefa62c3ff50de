package roy.econometrics.schooling;

import java.util.Arrays;
import java.util.List;
import roy.econometrics.linalg.Vectors;

/**
 * What a solved model says of schooling. Wages are offers at one age, to someone who has worked in
 * every year since school. A return is that of a later level over the one before it.
 *
 * @param treated the return of those who stop at that level (equation 11)
 * @param naive the gap in mean wages between those who stop at the two levels
 * @param lifeCycle the mean gain in value from going on, net of costs, as a share of the value of
 *     stopping
 */
public record Returns(
    double[] shares,
    double[] average,
    double[] treated,
    double[] naive,
    double[] lifeCycle,
    double meanLogWage) {

  public static Returns of(Solution solution, List<Student> students, double[] weights, int age) {
    Tastes tastes = solution.tastes;
    List<Solution.Node> nodes = solution.population();
    double[] shares = new double[3];
    double[][] wages = new double[3][3];
    double[] lifeCycle = new double[2];
    double total = Vectors.sum(weights);
    double[] profiles =
        Vectors.generate(
            3, level -> tastes.profile(level, age - solution.model.starts().get(level)));
    for (int i = 0; i < weights.length; i++) {
      Student student = students.get(i);
      double[] work = new double[3];
      double[] offers = new double[3];
      for (int k = 0; k < nodes.size(); k++) {
        Solution.Node node = nodes.get(k);
        if (k == 0 || node.ability() != nodes.get(k - 1).ability()) {
          work = solution.work(student, node.ability());
          Arrays.setAll(
              offers, level -> tastes.index(level, student, node.ability()) + profiles[level]);
        }
        double weight = weights[i] * node.weight() / total;
        LevelChance chance = solution.chance(student, work, node.cost());
        for (int chosen = 0; chosen < 3; chosen++) {
          double mass = weight * chance.of(chosen);
          shares[chosen] += mass;
          for (int level = 0; level < 3; level++) {
            wages[level][chosen] += mass * offers[level];
          }
        }
        lifeCycle[0] += weight * chance.first / work[0];
        lifeCycle[1] += weight * chance.second / work[1];
      }
    }
    return new Returns(
        shares,
        Vectors.generate(2, k -> Vectors.sum(wages[k + 1]) - Vectors.sum(wages[k])),
        Vectors.generate(2, k -> (wages[k + 1][k + 1] - wages[k][k + 1]) / shares[k + 1]),
        Vectors.generate(2, k -> wages[k + 1][k + 1] / shares[k + 1] - wages[k][k] / shares[k]),
        lifeCycle,
        wages[0][0] + wages[1][1] + wages[2][2]);
  }
}
