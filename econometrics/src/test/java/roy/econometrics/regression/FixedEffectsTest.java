package roy.econometrics.regression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import roy.econometrics.linalg.Elementary;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/** On rows too many for the equations to be formed at once. */
class FixedEffectsTest {

  /**
   * Within each student, the same teacher and year are met twice, so opposite values in the two are
   * orthogonal to all effects.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.001})
  void whatIsOrthogonalToAllEffectsIsLeftWhetherManyOrFewMove(double moving) {
    RandomStream random = RandomStream.of(1, 0);
    int rows = 240_000;
    double[][] ids = new double[3][rows];
    double[] weights = new double[rows];
    double[] left = new double[rows];
    double[] variable = new double[rows];
    double[] effects = random.normals(rows);
    int school = 0;
    for (int pair = 0; pair < rows / 2; pair++) {
      int student = pair / 3;
      school =
          pair % 3 == 0 ? student % 100 : random.uniform() < moving ? random.below(100) : school;
      int[] own = {student, 10 * school + random.below(10), 3 * school + pair % 3};
      double size = random.normal();
      for (int row : new int[] {pair, rows - 1 - pair}) {
        weights[row] = 0.5 + random.uniform();
        left[row] = (row == pair ? size : -size) / weights[row];
        variable[row] = left[row];
        for (int set = 0; set < 3; set++) {
          ids[set][row] = own[set];
          variable[row] += effects[50_000 * set + own[set]];
        }
      }
    }
    assertArrayEquals(
        left,
        new FixedEffects(Stream.of(ids).map(Groups::of).toList(), weights).remove(variable),
        1e-8);
  }

  @Test
  void singletonsGoUntilNoneIsLeft() {
    List<Groups> sets =
        List.of(
            Groups.of(new double[] {1, 1, 2, 2, 3, 3, 4, 4}),
            Groups.of(new double[] {9, 1, 1, 2, 2, 3, 3, 3}));
    assertArrayEquals(new int[] {6, 7}, FixedEffects.withoutSingletons(sets, 8));
  }

  @Test
  void aLongChainOfSchoolsWithUnevenWeightsIsSolved() {
    RandomStream random = RandomStream.of(1, 0);
    int rows = 80_000;
    double[] students = Vectors.generate(rows, row -> row >> 2);
    double[] schools = Vectors.generate(rows, row -> (row + 2) >> 2);
    double[] weights = Elementary.exp(Vectors.scaled(random.normals(rows), 2));
    double[] left =
        Vectors.generate(
            rows,
            row -> (row % 2 == 0 ? 1 : -1) * weights[row ^ 1] / (weights[row] + weights[row ^ 1]));
    double[] effects = random.normals(rows);
    double[] variable =
        Vectors.generate(
            rows,
            row ->
                left[row] + effects[(int) students[row]] + effects[rows / 2 + (int) schools[row]]);
    assertArrayEquals(
        left,
        new FixedEffects(List.of(Groups.of(students), Groups.of(schools)), weights)
            .remove(variable),
        1e-6);
  }
}
