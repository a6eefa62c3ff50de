package roy.econometrics.factor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.distribution.StandardNormal;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

class LikelihoodGradientsTest {
  private static final int PEOPLE = 40;

  private static FactorParameters parameters(boolean ordered, RandomStream random) {
    FactorModel model =
        JointDistributionTest.withEveryKind(
            ordered
                ? Choice.ordered(new int[] {0, 1}, new int[][] {{2}, {0, 3}})
                : Choice.gainLessCost(new int[] {0, 1}, new double[] {1, Equation.FREE}));
    FactorParameters drawn =
        JointDistributionTest.fromPrior(model, JointDistributionTest.priors(model, 1), random);
    // Moderate values, at which the quadrature is exact to many digits.
    FactorParameters at =
        Packing.unpack(
            Vectors.map(Packing.pack(drawn), value -> 0.3 * StrictMath.sin(5 * value)), drawn);
    Arrays.setAll(at.factors, k -> at.factors[k].times(0.4));
    if (ordered) {
      at.thresholds[1] = 3;
    }
    return at;
  }

  private static FactorData data(FactorParameters at, RandomStream random) {
    Columns covariates =
        Columns.of(
            Vectors.constant(PEOPLE, 1),
            random.normals(PEOPLE),
            random.normals(PEOPLE),
            random.normals(PEOPLE));
    return Simulation.draw(at, covariates, random)
        .data()
        .weighted(Vectors.generate(PEOPLE, i -> 1 + i % 3));
  }

  /** Changes the logarithm of a component's weight, its mean or the logarithm of its variance. */
  private static NormalMixture moved(NormalMixture mixture, int coordinate, double by) {
    double[][] parts = {
      Elementary.log(mixture.weights()),
      mixture.means().clone(),
      Elementary.log(mixture.variances())
    };
    parts[coordinate % 3][coordinate / 3] += by;
    Elementary.softmax(parts[0]);
    return new NormalMixture(parts[0], parts[1], Elementary.exp(parts[2])).centred();
  }

  private static FactorParameters moved(FactorParameters at, int coordinate, double by) {
    double[] packed = Packing.pack(at);
    int rest = coordinate - (packed.length - at.factors.length);
    if (rest < 0) {
      packed[coordinate] += by;
      return Packing.unpack(packed, at);
    }
    FactorParameters copy = at.copy();
    int first = 3 * at.factors[0].components();
    int factor = rest < first ? 0 : 1;
    copy.factors[factor] = moved(at.factors[factor], rest - factor * first, by);
    return copy;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyGradientAgreesWithDifferences(boolean ordered) {
    RandomStream random = RandomStream.of(5, 0);
    FactorParameters at = parameters(ordered, random);
    FactorData data = data(at, random);
    FactorLikelihood likelihood = new FactorLikelihood(at.model(), data);
    LikelihoodGradients analytic =
        new LikelihoodGradients(at, data, JointDistributionTest.priors(at.model(), 1));
    double[] gradient = analytic.gradients.transposeTimes(data.weights());
    double[][] ofPacking = Matrices.transpose(analytic.ofPacking());
    for (int j = 0; j < gradient.length; j++) {
      FactorParameters up = moved(at, j, 1e-5);
      FactorParameters down = moved(at, j, -1e-5);
      assertEquals(
          (likelihood.log(up) - likelihood.log(down)) / 2e-5, gradient[j], 1e-4, "coordinate " + j);
      assertArrayEquals(
          Vectors.scaled(Vectors.plus(Packing.pack(up), -1, Packing.pack(down)), 1 / 2e-5),
          ofPacking[j],
          1e-6);
    }
  }

  /**
   * One factor with a mean of 0.5x and a variance of 2, seen through an ordinal and a censored
   * score.
   */
  @Test
  void theLikelihoodAndTheScoresAreIntegralsOverTheFactor() {
    BiFunction<Integer, Response, Equation> equation =
        (variable, response) ->
            new Equation(
                "m" + variable,
                variable,
                response,
                Equation.Domain.EVERYONE,
                new int[1],
                new double[] {Equation.FREE},
                0);
    FactorModel model =
        new FactorModel(
            List.of(new Factor("a", 1, true)),
            new int[][] {{1}},
            List.of(
                equation.apply(0, Response.ordinal(List.of(1.0, 2.0, 3.0))),
                equation.apply(1, Response.censored(Double.NEGATIVE_INFINITY, 3, 1))),
            Optional.empty());
    FactorParameters at =
        new FactorParameters(
            model,
            new double[][] {{0.2, 1.1}, {1, 0.8}},
            new double[] {1, 0.64},
            new NormalMixture[] {NormalMixture.normal(2)},
            new double[0],
            1,
            new double[][] {{0, 0.9}, {}},
            new double[][] {{0.5}});
    FactorData data =
        new FactorData(
            Columns.of(new double[] {1}, new double[] {2}), new double[][] {{1}, {3}}, new int[1]);
    double[] points = Vectors.grid(-9, 11, 2001);
    double[] density =
        Vectors.map(
            points,
            a ->
                0.01
                    * StandardNormal.density((a - 1) / Math.sqrt(2))
                    / Math.sqrt(2)
                    * StandardNormal.between(-0.2 - 1.1 * a, 0.7 - 1.1 * a)
                    * StandardNormal.cdf((1 + 0.8 * a - 2.5) / 0.8));
    assertEquals(
        StrictMath.log(Vectors.sum(density)), new FactorLikelihood(model, data).log(at), 1e-6);
    FactorScores scores = FactorScores.of(data, List.of(at), e -> true);
    assertEquals(Vectors.mean(points, density), scores.means()[0][0], 1e-5);
    assertEquals(Vectors.deviation(points, density), scores.deviations()[0][0], 1e-5);
  }
}
