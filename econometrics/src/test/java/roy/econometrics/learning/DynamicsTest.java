package roy.econometrics.learning;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.econometrics.Differences;
import roy.econometrics.distribution.Quadrature;
import roy.econometrics.linalg.Cholesky;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

class DynamicsTest {
  private static final int REACH = SmallModel.PERIODS - 2;

  private static List<Lives.Life> lives(SmallModel small, int count) {
    Lives lives = new Lives(small.parameters);
    return IntStream.range(0, count)
        .mapToObj(k -> lives.live(lives.draw(SmallModel.person(), 1, k), REACH, small.trueRule()))
        .toList();
  }

  private static double[] differences(double[] values) {
    return Vectors.map(values, value -> value - values[0]);
  }

  private static void assertSameValues(
      List<Lives.Life> lives, Lives.Rule expected, Lives.Rule actual, double tolerance) {
    assertTrue(
        lives.stream().filter(life -> Menu.status(life.states().get(REACH - 1)) == 1).count() > 5);
    for (Lives.Life life : lives) {
      for (int t = 0; t < REACH; t++) {
        double[] traits = life.career().traits();
        assertArrayEquals(
            differences(expected.values(traits, life.states().get(t), life.beliefs().get(t))),
            differences(actual.values(traits, life.states().get(t), life.beliefs().get(t))),
            tolerance);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {Menu.NONE, 0})
  void equation29WithTheTrueProbabilitiesGivesTheTrueValueDifferences(int graduateBase) {
    SmallModel small = new SmallModel(0.25, graduateBase, 7);
    assertSameValues(
        lives(small, 150),
        small.trueRule(),
        new FiniteDependence(small.parameters, small).rule(SmallModel.UTILITIES),
        1e-4);
  }

  @Test
  void theSecondStageRecoversTheFlowUtilities() {
    SmallModel small = new SmallModel(0.25, 0, 2);
    Cases cases =
        new Cases(
            small.parameters.model(),
            lives(small, 12_000).stream().map(Lives.Life::career).toList());
    SecondStage stage =
        new SecondStage(small.parameters, small, cases, Vectors.constant(cases.all.size(), 1));
    double[] found = stage.fit(new double[SmallModel.UTILITIES.length]).utilities();
    double[] errors =
        Matrices.standardErrors(
            Cholesky.of(stage.likelihood().at(found).information()).orElseThrow().inverse());
    for (int j = 0; j < found.length; j++) {
      assertEquals(SmallModel.UTILITIES[j], found[j], 4 * errors[j]);
      assertTrue(errors[j] < 0.45 * Math.abs(SmallModel.UTILITIES[j]), Arrays.toString(errors));
    }
    Differences.checkGradient(stage.likelihood(), SmallModel.UTILITIES);
    Differences.checkInformation(stage.likelihood(), SmallModel.UTILITIES);
  }

  private static Solver solver() {
    return new Solver(
        new Horizon(99, 18 + SmallModel.PERIODS, new int[] {99}, 99),
        Information.learning(1),
        List.of(SmallModel.person()),
        SmallModel.PERIODS,
        2000,
        1);
  }

  @Test
  void theSolverGivesTheTrueValueDifferencesUnderAnAggregateShock() {
    SmallModel small = new SmallModel(0.25, 0, 7);
    assertSameValues(lives(small, 150), small.trueRule(), solver().solve(small.parameters), 0.03);
  }

  /**
   * They leave out how the basis moves, which matters as little as the approximation's own error.
   */
  @Test
  void theSolversSlopesAreTheDerivativesOfItsValues() {
    SmallModel small = new SmallModel(0.25, 0, 2);
    SolutionPoints points = solver().pointsOf(small.parameters);
    Situation start =
        new Situation(
            SmallModel.person().traits(),
            lives(small, 1).get(0).states().get(0),
            lives(small, 1).get(0).beliefs().get(0));
    double[][] slopes = new double[4][SmallModel.UTILITIES.length];
    solver().solve(small.parameters, points, true).values(start, slopes);
    for (int j = 0; j < SmallModel.UTILITIES.length; j++) {
      assertArrayEquals(
          Differences.slope(
              at ->
                  solver()
                      .solve(small.parameters.with(at), points, false)
                      .values(start, new double[0][]),
              SmallModel.UTILITIES,
              j),
          Matrices.transpose(slopes)[j],
          0.01);
    }
  }

  @Test
  void theReducedFormIntegratesAsBruteForceDoes() {
    LearningModel model = new SmallModel(0.25, 0, 9).parameters.model();
    ChoiceProbabilities form =
        ReducedForm.of(model, new double[][] {{0.2, 1.5, -0.5, -0.3, 0.7, 2, -1}, {0.1, 0.2, 0.3}});
    double[] traits = {1};
    double[] state = SmallModel.person().start();
    List<double[]> directions = List.of(new double[] {0.4, 0}, new double[] {0.1, 0.3});
    Quadrature rule = Quadrature.normal(2, 21);
    double[] sum = new double[4];
    for (int k = 0; k < rule.size(); k++) {
      double m = 0.2 + 0.4 * rule.nodes()[k][0] + 0.1 * rule.nodes()[k][1];
      double shock = -0.1 + 0.3 * rule.nodes()[k][1];
      double school = 0.2 + 1.5 * m - 0.5 * shock;
      double work = -0.3 + 0.7 * m + 2 * shock;
      double[] shares = {0, work, school, school + work - 1};
      Elementary.softmax(shares);
      Vectors.addTo(sum, rule.weights()[k], Elementary.log(shares));
    }
    assertArrayEquals(
        sum, form.expectedLogs(traits, state, new double[] {0.2, -0.1}, directions), 1e-7);
  }
}
