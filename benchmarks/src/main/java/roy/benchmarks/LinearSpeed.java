package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import roy.data.Numbers;
import roy.data.Table;
import roy.data.read.DataFiles;
import roy.data.read.ReadOptions;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.panel.NestedEffects;
import roy.econometrics.random.RandomStream;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;

/** Instrumental variables, fixed effects and random effects, beside R on the same rows. */
public final class LinearSpeed {
  private LinearSpeed() {}

  /** Takes no arguments. The Angrist-Krueger rows are looked for under ROY_DATA_PATH. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Peer.printHeading();
    Path births =
        Path.of(
            Objects.requireNonNullElse(System.getenv("ROY_DATA_PATH"), ""),
            "ak91",
            "AngKrug91.rda");
    if (Files.exists(births)) {
      Table men = DataFiles.read(births, ReadOptions.DEFAULTS).table();
      compare(
          "2SLS, 329,509 rows, 30 instruments",
          "ivreg",
          "AER::ivreg",
          men,
          "lwklywge ~ yob | educ ~ qob:yob",
          "educ");
    } else {
      System.err.println("Skipped: 2SLS needs ak91/AngKrug91.rda under ROY_DATA_PATH.");
    }
    Table panel = pupils(1_000_000, 0.2);
    compare(
        "Student and year effects, 1,000,000 rows",
        "plm",
        "plm",
        panel,
        "y ~ x + z | student + year",
        "x");
    Supplier<double[]> mixed =
        () ->
            new NestedEffects(
                    panel.numbers("y"),
                    Columns.of(
                        panel.rows(),
                        List.of(
                            Vectors.constant(panel.rows(), 1),
                            panel.numbers("x"),
                            panel.numbers("z"))),
                    List.of(
                        new NestedEffects.Level(
                            Groups.of(panel.numbers("teacher")),
                            Columns.of(Vectors.constant(panel.rows(), 1)))),
                    true)
                .fit()
                .coefficients();
    Peer.run("lmer", panel)
        .compare(
            "A random intercept, 1,000,000 rows",
            "lme4::lmer",
            Timing.bestOf(5, mixed),
            mixed.get(),
            1e-6);

    String task = "Student, teacher and school-by-year effects, 1,000,000 rows, ";
    if (Peer.has("fixest")) {
      double[] ours = ThreeWay.time(panel);
      Peer.run("fixest", panel)
          .compare(task + "20% moving", "fixest", ours[0], Arrays.copyOfRange(ours, 1, 3), 1e-6);
    }
    for (double moving : new double[] {0.2, 0.002}) {
      double[] ours = ThreeWay.time(pupils(1_000_000, moving));
      ThreeWay.inFirstRelease(1_000_000, moving)
          .compare(
              task + Numbers.exact(100 * moving) + "% moving",
              FirstRelease.NAME,
              ours[0],
              Arrays.copyOfRange(ours, 1, 3),
              1e-9);
    }
    System.out.println(
        "\nTen million rows, 20% moving: "
            + Numbers.fixed(ThreeWay.time(pupils(10_000_000, 0.2))[0], 2)
            + " s");
  }

  private static void compare(
      String task, String script, String peer, Table data, String formula, String term)
      throws IOException, InterruptedException {
    Formula parsed = Formula.parse(formula);
    Supplier<double[]> fit =
        () ->
            new double[] {
              FitRegression.of(parsed, SurveyDesign.NONE)
                  .estimate(data, warning -> {})
                  .value(FitRegression.COEFFICIENTS, term)
            };
    Peer.run(script, data).compare(task, peer, Timing.bestOf(5, fit), fit.get(), 1e-8);
  }

  private static Table pupils(int rows, double moving) {
    return ThreeWay.pupils(RandomStream.of(1, 0), rows, moving);
  }
}
