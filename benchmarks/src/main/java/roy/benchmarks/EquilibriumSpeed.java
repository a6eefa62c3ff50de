package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import roy.data.Numbers;
import roy.econometrics.distribution.MassPoints;
import roy.econometrics.inference.Sampling;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.selection.WageModel;
import roy.econometrics.selection.WageParameters;
import roy.econometrics.selection.WageSimulation;

/**
 * A transition of the bundled economy, a replicate of its bootstrap on one thread, and step 2 with
 * ten mass points.
 */
public final class EquilibriumSpeed {
  private static final int REPLICATES = 8;

  private EquilibriumSpeed() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    RandomStream random = RandomStream.of(1, 0);
    WageParameters truth =
        new WageParameters(
            Vectors.generate(21, j -> j == 0 ? -1 : 0.1),
            Vectors.constant(18, 0.1),
            -0.3,
            0.42,
            -2,
            new MassPoints(
                Vectors.grid(-2.25, 2.25, 10),
                new double[] {0.02, 0.04, 0.08, 0.15, 0.21, 0.21, 0.15, 0.08, 0.04, 0.02}));
    WageModel model =
        new WageModel(WageSimulation.draw(truth, 5000, 10, random), Vectors.constant(5000, 1));
    int[] points = new int[1];
    double seconds =
        Timing.best(
            1,
            () ->
                points[0] =
                    model
                        .withMassPoints(
                            model
                                .withoutHeterogeneity(
                                    Collections.nCopies(21, "x"), Sampling.SIMPLE, warning -> {})
                                .parameters(),
                            10,
                            Sampling.SIMPLE)
                        .fit()
                        .parameters()
                        .abilities()
                        .points()
                        .length);
    System.out.println(
        "| Task | Seconds |\n|---|---|\n| Step 2 on 50,000 person-years, with "
            + points[0]
            + " mass points | "
            + Numbers.fixed(seconds, 1)
            + " |");
    try (TimedRun run = new TimedRun("4g")) {
      run.upTo("labor-market", "market.baseline");
      run.upTo("labor-market", "tuition_subsidy.general");
      System.out.println(
          "| A subsidy's transition, steady state and welfare | "
              + Numbers.fixed(run.stageSeconds("labor-market", "tuition_subsidy.general"), 1)
              + " |");
      run.seconds(
          "run",
          Path.of("studies", "labor-market.toml").toAbsolutePath().toString(),
          "--stage",
          "tuition_subsidy.bootstrap",
          "--threads",
          "1",
          "--set",
          "model.market.bootstrap=" + REPLICATES);
      System.out.println(
          "| A bootstrap replicate of steps 2 to 6 and a policy's steady states | "
              + Numbers.fixed(
                  (run.stageSeconds("labor-market", "market.bootstrap")
                          + run.stageSeconds("labor-market", "tuition_subsidy.bootstrap"))
                      / REPLICATES,
                  1)
              + " |");
    }
  }
}
