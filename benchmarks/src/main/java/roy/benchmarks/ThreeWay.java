package roy.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import roy.data.Column;
import roy.data.Table;
import roy.econometrics.random.RandomStream;
import roy.stages.estimates.Estimate;
import roy.stages.formula.Formula;
import roy.stages.formula.SurveyDesign;
import roy.stages.linear.FitRegression;

/**
 * Student, teacher and school-by-year effects, clustered by school. It uses only what release 0.1.0
 * had, so that it runs on either.
 */
public final class ThreeWay {

  private ThreeWay() {}

  /** Takes the rows and the share who move, and prints what {@link #time} gives. */
  public static void main(String[] arguments) {
    Arrays.stream(
            time(
                pupils(
                    RandomStream.of(1, 0),
                    Integer.parseInt(arguments[0]),
                    Double.parseDouble(arguments[1]))))
        .forEach(System.out::println);
  }

  /** The seconds once warm, the coefficient of x, and its standard error. */
  static double[] time(Table data) {
    FitRegression fit =
        FitRegression.of(
            Formula.parse("y ~ x + z | student + teacher + school^year"),
            new SurveyDesign("", List.of("school")));
    Supplier<Estimate> slope =
        () -> fit.estimate(data, warning -> {}).get(FitRegression.COEFFICIENTS, "x");
    Estimate estimate = slope.get();
    return new double[] {
      Timing.bestOf(data.rows() > 1_000_000 ? 1 : 4, slope), estimate.value(), estimate.error()
    };
  }

  static Peer inFirstRelease(int rows, double moving) throws IOException, InterruptedException {
    Path built = FirstRelease.home().resolve("pipelines/target");
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-cp",
            "benchmarks/target/classes:" + built + "/roy.jar:" + built + "/lib/*",
            ThreeWay.class.getName(),
            Integer.toString(rows),
            Double.toString(moving)));
    Path log = built.resolve("three-way.log");
    Usage.of(new ProcessBuilder(command), log);
    double[] numbers = Files.readAllLines(log).stream().mapToDouble(Double::parseDouble).toArray();
    return new Peer(numbers[0], Arrays.copyOfRange(numbers, 1, 3));
  }

  /**
   * Students are seen for five years, in schools of 400 with 20 teachers. A mover goes to any
   * school.
   */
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
