package roy.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import roy.data.Column;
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

    System.out.println(
        "\n| Rows | Students who move in a year | Seconds | Coefficient (0.3) |\n|---|---|---|---|");
    threeWay(1_000_000, 0.2);
    threeWay(1_000_000, 0.002);
    threeWay(10_000_000, 0.2);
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

  private static void threeWay(int rows, double moving) {
    Table data = pupils(rows, moving);
    FitRegression fit =
        FitRegression.of(
            Formula.parse("y ~ x + z | student + teacher + school^year"),
            new SurveyDesign("", List.of("school")));
    double[] slope = new double[1];
    double seconds =
        Timing.best(
            rows > 1_000_000 ? 1 : 3,
            () ->
                slope[0] =
                    fit.estimate(data, warning -> {}).value(FitRegression.COEFFICIENTS, "x"));
    System.out.println(
        "| "
            + Numbers.count(rows)
            + " | "
            + Numbers.exact(100 * moving)
            + "% | "
            + Numbers.fixed(seconds, 2)
            + " | "
            + Numbers.fixed(slope[0], 4)
            + " |");
  }

  /**
   * Students are seen for five years, in schools of 400 with 20 teachers. A mover goes to any
   * school.
   */
  private static Table pupils(int rows, double moving) {
    return pupils(RandomStream.of(1, 0), rows, moving);
  }

  static Table pupils(RandomStream random, int rows, double moving) {
    int schools = rows / 2000;
    double[] quality = random.normals(20 * schools);
    double[][] columns = new double[7][rows];
    for (int student = 0; student < rows / 5; student++) {
      int school = student % schools;
      double ability = random.normal();
      for (int year = 0; year < 5; year++) {
        school = random.uniform() < moving ? (int) (random.uniform() * schools) : school;
        int teacher = 20 * school + (int) (random.uniform() * 20);
        double x = random.normal() + ability + quality[teacher];
        double z = random.normal();
        double[] row = {
          student,
          year,
          school,
          teacher,
          x,
          z,
          0.3 * x + z + ability + quality[teacher] + random.normal()
        };
        for (int j = 0; j < row.length; j++) {
          columns[j][5 * student + year] = row[j];
        }
      }
    }
    List<String> names = List.of("student", "year", "school", "teacher", "x", "z", "y");
    return Table.of(
        IntStream.range(0, names.size())
            .mapToObj(j -> Column.ofNumbers(names.get(j), columns[j]))
            .toList());
  }
}
