package roy.econometrics.learning;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import roy.econometrics.Differences;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.Bfgs;
import roy.econometrics.optimize.Newton;
import roy.econometrics.optimize.Objective;
import roy.econometrics.random.RandomStream;

class EmTest {
  @Test
  void sequentialUpdatesGiveTheBatchPosterior() {
    RandomStream random = RandomStream.of(1, 0);
    double[][] root =
        IntStream.range(0, 5).mapToObj(a -> random.normals(7)).toArray(double[][]::new);
    double[][] prior = Matrices.times(root, Matrices.transpose(root));
    Beliefs beliefs = Beliefs.prior(prior, 2);
    double[][] precision = Cholesky.of(prior).orElseThrow().inverse();
    double[] sums = new double[5];
    for (int k = 0; k < 12; k++) {
      int ability = random.below(4);
      double noise = 0.1 + random.uniform();
      double signal = random.normal();
      beliefs.observe(ability, signal, noise);
      precision[ability][ability] += 1 / noise;
      sums[ability] += signal / noise;
    }
    Cholesky batch = Cholesky.of(precision).orElseThrow();
    assertArrayEquals(batch.solve(sums), Vectors.generate(5, beliefs::mean), 1e-10);
    assertArrayEquals(
        Vectors.concat(batch.inverse()),
        Vectors.generate(25, k -> beliefs.covariance(k / 5, k % 5)),
        1e-10);
  }

  @Test
  void withOneTypeAndCompleteDataThePlainStepsNeverLowerTheLikelihood() {
    SmallModel small = new SmallModel(0.25, 0, 2);
    Lives lives = new Lives(small.parameters);
    List<Career> careers =
        IntStream.range(0, 800)
            .mapToObj(
                k ->
                    lives
                        .live(
                            lives.draw(SmallModel.person(), 2, k),
                            SmallModel.PERIODS,
                            small.trueRule())
                        .career())
            .toList();
    double[] path =
        new Em(small.parameters.model(), careers)
            .plainSteps(FirstStage.blank(small.parameters.model()), 150);
    for (int step = 1; step < path.length; step++) {
      assertTrue(path[step] >= path[step - 1] - 1e-9, Arrays.toString(path));
    }
    assertTrue(path[149] > path[2] + 1 && path[149] < path[148] + 1e-6, Arrays.toString(path));
  }

  @Test
  void theMultinomialLogitHasTheDerivativesOfItsLikelihood() {
    RandomStream random = RandomStream.of(3, 0);
    Objective likelihood =
        ConditionalLogit.multinomial(
                Columns.of(random.normals(200), random.normals(200), Vectors.constant(200, 1)), 4)
            .likelihood(
                ConditionalLogit.shares(
                    IntStream.range(0, 200).map(row -> random.below(4)).toArray(), 4),
                Vectors.generate(200, row -> random.uniform()));
    Differences.checkGradient(likelihood, random.normals(9));
    Differences.checkInformation(likelihood, random.normals(9));
    assertArrayEquals(
        Newton.maximize(likelihood, new double[9]).parameters(),
        Bfgs.maximize(likelihood, random.normals(9)).parameters(),
        1e-7);
  }
}
