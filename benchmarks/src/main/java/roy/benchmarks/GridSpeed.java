package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Csv;
import roy.data.Numbers;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;
import roy.econometrics.regression.Vcov;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;
import roy.stages.linear.LinearOptions;

/**
 * The estimation time of a grid of 10 outcomes by 5 specifications, against that of one of its
 * cells.
 */
public final class GridSpeed {
  private static final int ROWS = 100_000;
  private static final int OUTCOMES = 10;
  private static final int SPECIFICATIONS = 5;

  private GridSpeed() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.out.println(
        "| Students who move in a year | Middle cell, s | Grid on one thread, s | Ratio |\n|---|---|---|---|");
    for (double moving : new double[] {0.2, 0.02}) {
      double cell = Double.POSITIVE_INFINITY;
      double grid = Double.POSITIVE_INFINITY;
      for (int run = 0; run < 6; run++) {
        // Each run has new rows, so that it finds no work of the last one to share.
        Table data = pupils(RandomStream.of(1, run), moving);
        double[] slopes = new double[2];
        cell = Math.min(cell, Timing.best(1, () -> slopes[0] = fit(data, OUTCOMES, 3, false)));
        grid =
            Math.min(
                grid,
                Timing.best(
                    1,
                    () -> {
                      for (int k = 0; k < OUTCOMES * SPECIFICATIONS; k++) {
                        double slope =
                            fit(data, 1 + k / SPECIFICATIONS, 1 + k % SPECIFICATIONS, true);
                        slopes[1] = k % SPECIFICATIONS == 2 ? slope : slopes[1];
                      }
                    }));
        if (slopes[0] != slopes[1]) {
          throw new IllegalStateException("a cell differs from the model alone");
        }
      }
      System.out.println(
          "| "
              + Numbers.percent(moving)
              + " | "
              + Numbers.fixed(cell, 3)
              + " | "
              + Numbers.fixed(grid, 3)
              + " | "
              + Numbers.fixed(grid / cell, 1)
              + " |");
    }
    inWholeRuns();
  }

  /**
   * As a user meets it: the seconds that run.json gives the estimating stages, and those of the
   * whole process.
   */
  private static void inWholeRuns() throws IOException, InterruptedException {
    String outcomes =
        IntStream.rangeClosed(1, OUTCOMES)
            .mapToObj(k -> "y" + k)
            .collect(Collectors.joining(", ", "c(", ")"));
    for (String formula : List.of("y1 ~ x1 + x2 + x3", outcomes + " ~ csw(x1, x2, x3, x4, x5)")) {
      try (TimedRun run = new TimedRun("2g")) {
        Files.writeString(run.file("d.csv"), Csv.write(pupils(RandomStream.of(1, 0), 0.2)));
        Files.writeString(
            run.file("study.toml"),
            "[data.d]\npath = 'd.csv'\n[model.m]\nmethod = 'regression'\nsample = 'd'\ncluster = 'school'\nformula = '"
                + formula
                + " | student + teacher'\n");
        double whole = run.seconds("run", "study.toml", "--threads", "1");
        boolean grid = formula.startsWith("c(");
        double estimating = 0;
        for (int k = 0; k < (grid ? OUTCOMES * SPECIFICATIONS : 1); k++) {
          estimating +=
              run.stageSeconds(
                  "study",
                  grid ? "m-y" + (1 + k / SPECIFICATIONS) + "-" + (1 + k % SPECIFICATIONS) : "m");
        }
        System.out.println(
            (grid ? "The grid" : "One cell")
                + " through roy run: "
                + Numbers.fixed(estimating, 2)
                + " s of estimation, "
                + Numbers.fixed(whole, 1)
                + " s in all");
      }
    }
  }

  /** Each specification adds a regressor. */
  private static double fit(Table data, int outcome, int specification, boolean shared) {
    String regressors =
        IntStream.rangeClosed(1, specification)
            .mapToObj(k -> "x" + k)
            .collect(Collectors.joining(" + "));
    return new FitRegression(
            Formula.parse("y" + outcome + " ~ " + regressors + " | student + teacher"),
            new SurveyDesign("", List.of("school")),
            LinearOptions.of(Vcov.CLASSICAL),
            shared,
            List.of())
        .estimate(data, warning -> {})
        .value(FitRegression.COEFFICIENTS, "x1");
  }

  private static Table pupils(RandomStream random, double moving) {
    Table data = ThreeWay.pupils(random, ROWS, moving);
    for (int k = 1; k <= OUTCOMES; k++) {
      data =
          data.with(
                  Column.ofNumbers(
                      "y" + k, Vectors.plus(data.numbers("y"), 1, random.normals(ROWS))))
              .with(
                  Column.ofNumbers(
                      "x" + k, Vectors.plus(data.numbers("x"), 1, random.normals(ROWS))));
    }
    return data;
  }
}
