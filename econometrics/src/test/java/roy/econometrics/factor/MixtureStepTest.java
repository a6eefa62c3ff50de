package roy.econometrics.factor;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import roy.econometrics.distribution.NormalMixture;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

class MixtureStepTest {
  private static final int PEOPLE = 24_000;

  private static FactorParameters with(FactorModel model, NormalMixture factor) {
    return new FactorParameters(
        model,
        new double[][] {{0, 1}},
        new double[] {0.01},
        new NormalMixture[] {factor},
        new double[0],
        1);
  }

  @Test
  void weightsThatStartFarOffReachTheTruthInALargeSample() {
    FactorModel model =
        new FactorModel(
            List.of(new Factor("a", 2, true)),
            List.of(
                new Equation(
                    "m", 0, false, Equation.Domain.EVERYONE, new int[] {0}, new double[] {1}, 0)),
            Optional.empty());
    RandomStream random = RandomStream.of(1, 0);
    Simulation truth =
        Simulation.draw(
            with(
                model,
                new NormalMixture(
                    new double[] {0.5, 0.5}, new double[] {-0.6, 0.6}, new double[] {0.08, 0.08})),
            Columns.of(Vectors.constant(PEOPLE, 1)),
            random);
    List<Block> blocks = Block.of(model, truth.data());
    blocks.get(0).factors[0] = truth.factors()[0];
    Priors priors = Priors.weak(model, truth.data());
    FactorParameters at =
        with(
            model,
            new NormalMixture(
                new double[] {0.8, 0.2}, new double[] {-0.2, 0.8}, new double[] {0.08, 0.08}));
    for (int iteration = 0; iteration < 200; iteration++) {
      at.factors[0] = MixtureStep.draw(0, blocks, at, priors, random);
    }
    assertArrayEquals(new double[] {0.5, 0.5}, at.factors[0].weights(), 0.015);
    assertArrayEquals(new double[] {-0.6, 0.6}, at.factors[0].means(), 0.015);
  }
}
