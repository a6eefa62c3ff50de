package roy.econometrics.schooling;

import java.util.List;
import roy.econometrics.distribution.Quadrature;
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
  private static final Quadrature ABILITIES = Quadrature.normal(1, 9);
  private static final Quadrature COSTS = Quadrature.normal(1, 5);

  public static Returns of(Solution solution, List<Student> students, double[] weights, int age) {
    Tastes tastes = solution.tastes;
    List<Solution.Node> nodes = solution.nodes(0, tastes.hidden()[0][0], ABILITIES, COSTS);
    double[] shares = new double[3];
    double[][] wages = new double[3][3];
    double[] lifeCycle = new double[2];
    double total = Vectors.sum(weights);
    for (int i = 0; i < weights.length; i++) {
      Student student = students.get(i);
      for (Solution.Node node : nodes) {
        double weight = weights[i] * node.weight() / total;
        double[] chances = solution.probabilities(student, node);
        double[] values = solution.values(student, node);
        Vectors.addTo(shares, weight, chances);
        for (int level = 0; level < 3; level++) {
          Vectors.addTo(
              wages[level],
              weight
                  * (tastes.index(level, student, node.ability())
                      + tastes.profile(level, age - solution.model.starts().get(level))),
              chances);
        }
        lifeCycle[0] += weight * (values[0] / solution.work(0, student, node) - 1);
        lifeCycle[1] += weight * (values[1] / values[2] - 1);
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
