package roy.benchmarks;

import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.choice.ConditionalLogit;
import roy.econometrics.choice.MultinomialLogit;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.random.Variates;

/** The stages of the learning model at the paper's size, and its logit beside nnet's. */
public final class LearningSpeed {
  private static final int ROWS = 21_343;
  private static final int CHOICES = 12;
  private static final int COVARIATES = 25;

  /** Their times differ widely, and the first wait for the JIT, so a few would mislead. */
  private static final int REPLICATES = 6;

  private LearningSpeed() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    logit();
    try (TimedRun run = new TimedRun("4g")) {
      String[] settings = {
        "model.attrition.starts=1",
        "model.attrition.bootstrap=" + REPLICATES,
        "model.attrition.bootstrap_missing=false"
      };
      run.upTo("college-attrition", "attrition.describe", settings);
      System.out.println("\n| Stage, as one roy run | Seconds |\n|---|---|");
      for (String stage :
          List.of("attrition.utilities", "attrition.refit", "attrition.bootstrap")) {
        System.out.println(
            "| "
                + stage
                + " | "
                + Numbers.fixed(run.upTo("college-attrition", stage, settings), 1)
                + " |");
        if (stage.endsWith("bootstrap")) {
          double mean = run.stageSeconds("college-attrition", stage) / REPLICATES;
          System.out.println(
              "| Its mean replicate, on one core | " + Numbers.fixed(mean, 1) + " |");
        }
      }
    }
  }

  private static void logit() throws IOException, InterruptedException {
    RandomStream random = RandomStream.of(1, 0);
    Columns x =
        Columns.of(
            ROWS,
            IntStream.range(0, COVARIATES)
                .mapToObj(j -> j == 0 ? Vectors.constant(ROWS, 1) : random.normals(ROWS))
                .toList());
    ConditionalLogit logit = ConditionalLogit.multinomial(x, CHOICES);
    Columns shares =
        logit.at(Vectors.scaled(random.normals((CHOICES - 1) * COVARIATES), 0.3)).values();
    int[] chosen =
        IntStream.range(0, ROWS)
            .map(
                row ->
                    Variates.category(random, Vectors.generate(CHOICES, a -> shares.get(a)[row])))
            .toArray();
    double[] weights = Vectors.generate(ROWS, row -> random.uniform());
    Supplier<double[]> fit = () -> MultinomialLogit.maximize(x, chosen, CHOICES, weights);
    Table table =
        Table.of(
                IntStream.range(1, COVARIATES)
                    .mapToObj(j -> Column.ofNumbers("x" + j, x.get(j)))
                    .toList())
            .with(Column.ofNumbers("y", Vectors.generate(ROWS, row -> chosen[row])))
            .with(Column.ofNumbers("w", weights));
    Peer.printHeading();
    Peer.run("multinom", table)
        .compare(
            "Weighted multinomial logit", "nnet::multinom", Timing.bestOf(8, fit), fit.get(), 1e-5);
  }
}
