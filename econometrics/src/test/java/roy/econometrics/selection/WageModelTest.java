package roy.econometrics.selection;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import roy.econometrics.Differences;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.optimize.MaximumLikelihood;
import roy.econometrics.random.RandomStream;

class WageModelTest {
  private static final WageParameters TRUTH =
      new WageParameters(
          new double[] {-0.5, 0.3, 0.6},
          new double[] {2, 0.2},
          -0.8,
          0.4,
          -1.5,
          new MassPoints(new double[] {-0.9, 0, 0.6}, new double[] {0.2, 0.5, 0.3}));

  @Test
  void theScoresAreTheDerivativesOfTheLikelihood() {
    WagePanel panel = WageSimulation.draw(TRUTH, 60, 4, RandomStream.of(1, 0));
    IntStream.range(0, 20).forEach(row -> panel.wages()[row] = Double.NaN);
    Differences.checkGradient(
        new MaximumLikelihood(new WageLikelihood(panel, TRUTH), Vectors.grid(0.5, 2, 60))
            .objective(),
        TRUTH.pack());
  }

  @Test
  void massPointsAndCoefficientsAreRecovered() {
    WageModel model =
        new WageModel(
            WageSimulation.draw(TRUTH, 3000, 8, RandomStream.of(1, 0)), Vectors.constant(3000, 1));
    WageModel.Fit fit =
        model
            .withMassPoints(
                model
                    .withoutHeterogeneity(List.of("1", "x", "z"), Sampling.SIMPLE, warning -> {})
                    .parameters(),
                3,
                Sampling.SIMPLE)
            .fit();
    double[] errors = fit.errors(p -> p.centred().pack());
    double[] found = fit.parameters().centred().pack();
    for (int j = 0; j < found.length; j++) {
      assertEquals(TRUTH.pack()[j], found[j], 4 * errors[j]);
      assertTrue(errors[j] < 0.15);
    }
  }

  @ParameterizedTest
  @CsvSource({"-0.8,-1.5", "-0.8,1.5", "0.8,-1.5", "0.8,1.5"})
  void theSearchGetsAsHighAsTheTruthWhateverTheSignsOfSelection(double ofShock, double ofAbility) {
    WageParameters truth =
        new WageParameters(
            new double[] {-0.5, 0.3, 0.6},
            new double[] {2, 0.2},
            ofShock,
            0.4,
            ofAbility,
            TRUTH.abilities());
    double[] weights = Vectors.constant(400, 1);
    for (int seed = 1; seed <= 3; seed++) {
      WagePanel panel = WageSimulation.draw(truth, weights.length, 4, RandomStream.of(seed, 0));
      WageModel model = new WageModel(panel, weights);
      WageModel.Searched found =
          model.withMassPoints(
              model
                  .withoutHeterogeneity(List.of("1", "x", "z"), Sampling.SIMPLE, warning -> {})
                  .parameters(),
              3,
              Sampling.SIMPLE);
      assertTrue(
          found.fit().logLikelihood()
              >= new MaximumLikelihood(new WageLikelihood(panel, truth), weights)
                  .objective()
                  .at(truth.pack())
                  .value());
      assertTrue(found.search().reached() >= 2, found.search().toString());
    }
  }
}
