package roy.stages.schooling;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import roy.data.Table;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.schooling.Student;

/** Lives as columns, with a row for each person and age. */
record Panel(Table covariates, double[] ages, double[] levels, double[] working, double[] wages) {
  /** {@code people} has a row for each life. */
  static Panel of(Table people, List<Student> lives) {
    Function<Function<Student, double[]>, double[]> column =
        part -> Vectors.concat(lives.stream().map(part).toArray(double[][]::new));
    return new Panel(
        people.take(
            IntStream.range(0, lives.size())
                .flatMap(p -> IntStream.of(lives.get(p).ages()).map(age -> p))
                .toArray()),
        column.apply(life -> IntStream.of(life.ages()).asDoubleStream().toArray()),
        column.apply(life -> Vectors.constant(life.ages().length, life.level())),
        column.apply(
            life -> Vectors.generate(life.ages().length, row -> life.working()[row] ? 1 : 0)),
        column.apply(Student::wages));
  }
}
