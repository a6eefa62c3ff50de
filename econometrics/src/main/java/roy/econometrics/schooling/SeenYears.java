package roy.econometrics.schooling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.random.RandomStream;

/**
 * The ages at which a simulated life is seen, and those at which its wage is missing. They may
 * depend on the level and the covariates, so for a level that a person did not choose they come
 * from a similar person who did.
 */
final class SeenYears {
  private static final int CANDIDATES = 100;

  private SeenYears() {}

  /** By person, the regressors of wages and costs on an orthonormal basis. */
  static double[][] covariates(List<Student> students) {
    List<double[]> all =
        students.stream()
            .map(s -> Vectors.concat(s.ofWage(), s.ofCost().get(0), s.ofCost().get(1)))
            .toList();
    return Matrices.transpose(
        Basis.of(Columns.ofRows(all, all.get(0).length)).columns().list().toArray(double[][]::new));
  }

  /**
   * By person and level, the person with those years. A wage is NaN where it would be missing at
   * work.
   *
   * @param covariates by person, on a common scale
   */
  static Student[][] of(List<Student> students, double[][] covariates, RandomStream random) {
    double[][] marks = students.stream().map(SeenYears::marks).toArray(double[][]::new);
    Student[][] seen = new Student[students.size()][3];
    for (int level = 0; level < 3; level++) {
      int chosen = level;
      int[] donors =
          IntStream.range(0, students.size())
              .filter(i -> students.get(i).level() == chosen)
              .toArray();
      for (int i = 0; i < students.size(); i++) {
        Student person = students.get(i);
        int donor =
            person.level() == level || donors.length == 0
                ? i
                : nearest(covariates[i], donors, covariates, random);
        boolean[] always = new boolean[marks[donor].length];
        Arrays.fill(always, true);
        seen[i][level] =
            new Student(
                person.ofWage(),
                person.ofCost(),
                level,
                students.get(donor).ages(),
                marks[donor],
                always);
      }
    }
    return seen;
  }

  private static int nearest(
      double[] own, int[] donors, double[][] covariates, RandomStream random) {
    return IntStream.generate(() -> donors[random.below(donors.length)])
        .limit(CANDIDATES)
        .boxed()
        .min(
            Comparator.comparingDouble(
                donor -> Vectors.norm(Vectors.plus(own, -1, covariates[donor]))))
        .orElseThrow();
  }

  /**
   * A year at home cannot show whether its wage would be missing, so the nearest year at work
   * stands in.
   */
  private static double[] marks(Student student) {
    int[] atWork =
        IntStream.range(0, student.ages().length).filter(row -> student.working()[row]).toArray();
    return Vectors.generate(
        student.ages().length,
        row ->
            IntStream.of(atWork)
                .boxed()
                .min(Comparator.comparingInt(other -> Math.abs(other - row)))
                .map(other -> student.wages()[other])
                .orElse(0.0));
  }
}
