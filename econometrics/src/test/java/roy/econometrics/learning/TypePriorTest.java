package roy.econometrics.learning;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

class TypePriorTest {
  private static final Slots SLOTS = new Slots(0, 1, 0, 1, 3);

  private static TypePrior prior() {
    Regressor[] terms = {
      Regressor.ofSlot("1", Slots.ONE),
      Regressor.ofSlot("type_1", SLOTS.type(0)),
      Regressor.ofSlot("type_2", SLOTS.type(1))
    };
    Menu menu = new Menu(List.of(), List.of(new Menu.Job("work", 1, 0, 0)), SLOTS, true, 1);
    return new TypePrior(
        new LearningModel(
            menu,
            1,
            List.of(new Outcome("wages", 0, terms, 1, 0)),
            1,
            new Regressor[0],
            List.of(),
            List.of(),
            false,
            true,
            0.9,
            Menu.NONE,
            2),
        0,
        0.6);
  }

  @Test
  void itDoesNotDependOnWhichTypeIsTheBase() {
    assertEquals(
        prior().logDensity(new double[] {2, 0.3, -0.1}),
        prior().logDensity(new double[] {2.3, -0.4, -0.3}),
        1e-12);
    assertTrue(
        prior().logDensity(new double[] {2, 0.3, -0.1})
            < prior().logDensity(new double[] {2, 0.2, -0.1}));
  }

  @Test
  void theStepOfTheEmHasTheSlopeOfTheDensity() {
    double[] at = {2, 0.3, -0.1};
    double[][] lower = new double[3][3];
    prior().addTo(lower, 0, at);
    lower[1][2] = lower[2][1];
    for (int j = 0; j < at.length; j++) {
      double[] unit = Matrices.identity(3)[j];
      assertEquals(
          (prior().logDensity(Vectors.plus(at, 1e-6, unit))
                  - prior().logDensity(Vectors.plus(at, -1e-6, unit)))
              / 2e-6,
          -Vectors.dot(lower[j], at),
          1e-6);
    }
  }
}
