package roy.econometrics.choice;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roy.econometrics.Differences;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Likelihood;
import roy.econometrics.optimize.MaximumLikelihood;
import roy.econometrics.random.RandomStream;

class ScoresTest {
  private final RandomStream random = RandomStream.of(1, 0);
  private final Columns x = Columns.of(60, List.of(random.normals(60), random.normals(60)));

  @Test
  void theOrderedProbitsGradientMatchesDifferences() {
    Likelihood likelihood =
        OrderedProbit.likelihood(x, IntStream.range(0, 60).map(row -> row % 4).toArray(), 4);
    Differences.checkGradient(
        new MaximumLikelihood(likelihood, Vectors.grid(1, 2, 60)).objective(),
        new double[] {0.3, -0.5, -1, 0.1, 0.8});
  }

  @Test
  void theConditionalLogitsGradientMatchesDifferences() {
    Likelihood likelihood =
        new ChoiceSets(x, Groups.by(60, row -> row / 3))
            .likelihood(Vectors.generate(60, row -> row % 3 == 1 ? 1 : 0));
    Differences.checkGradient(
        new MaximumLikelihood(likelihood, Vectors.grid(1, 2, 20)).objective(),
        new double[] {0.3, -0.5});
  }
}
