package roy.econometrics.schooling;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.econometrics.Differences;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.MaximumLikelihood;
import roy.econometrics.random.RandomStream;

class NestedLikelihoodTest {
  @ParameterizedTest
  @CsvSource({
    "1,0,false,false",
    "3,0,true,false",
    "2,0,true,true",
    "0,0,false,false",
    "0,1,true,true",
    "0,2,false,false",
    "0,2,true,true"
  })
  void theScoresAreTheDerivativesOfTheLikelihood(
      int types, int costFactors, boolean terminal, boolean working) {
    TasteLayout layout =
        new TasteLayout(
            new SchoolingModel(
                List.of(16, 18, 22), 26, 60, 0.95, types, costFactors, terminal, working),
            List.of("1", "x"),
            List.of(List.of("1", "z"), List.of("1")));
    RandomStream random = RandomStream.of(1, 0);
    List<Student> students =
        IntStream.range(0, 30)
            .mapToObj(i -> student(i % 3, i % 4 == 0 ? 0.1 : 0.8, working, random))
            .toList();
    double[] start = new StartingTastes(layout, students).start(2);
    HeldCosts held = new HeldCosts(layout, new NestedLikelihood(layout, students));
    Differences.checkGradient(
        new MaximumLikelihood(held, held.weights(Vectors.grid(0.5, 2, 30))).objective(),
        Vectors.plus(start, 0.03, random.normals(start.length)));
  }

  /** Any history has a likelihood, so these need not come from the model. */
  private static Student student(
      int level, double wagesSeen, boolean choosesWork, RandomStream random) {
    int[] ages = IntStream.rangeClosed(List.of(16, 18, 22).get(level), 26).toArray();
    boolean[] working = new boolean[ages.length];
    double[] wages = new double[ages.length];
    for (int t = 0; t < ages.length; t++) {
      working[t] = !choosesWork || random.uniform() < 0.7;
      wages[t] =
          working[t] && random.uniform() < wagesSeen
              ? 2 + 0.2 * level + 0.4 * random.normal()
              : Double.NaN;
    }
    return new Student(
        new double[] {1, random.normal()},
        List.of(new double[] {1, random.normal()}, new double[] {1}),
        level,
        ages,
        wages,
        working);
  }
}
