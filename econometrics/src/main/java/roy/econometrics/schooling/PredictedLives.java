package roy.econometrics.schooling;

import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/**
 * What a solved model expects of one person, in the years in which they are seen.
 *
 * @param chances of each level
 * @param lives at the person's own level, with abilities drawn given that level and their
 *     covariates
 */
public record PredictedLives(double[] chances, List<Student> lives) {
  public static PredictedLives of(
      Solution solution, Student student, int count, RandomStream random) {
    List<Solution.Node> nodes = solution.population();
    double[] chances = new double[3];
    double[] posterior = new double[nodes.size()];
    for (int k = 0; k < posterior.length; k++) {
      double[] own = solution.probabilities(student, nodes.get(k));
      Vectors.addTo(chances, nodes.get(k).weight(), own);
      posterior[k] = nodes.get(k).weight() * own[student.level()];
    }
    double[] shares = Vectors.scaled(posterior, 1 / Vectors.sum(posterior));
    return new PredictedLives(
        chances,
        IntStream.range(0, count)
            .mapToObj(
                copy ->
                    solution.live(
                        student,
                        student.level(),
                        nodes.get(Variates.category(random, shares)).ability(),
                        Variates.normals(random, 2 * solution.model.years(0))))
            .toList());
  }
}
