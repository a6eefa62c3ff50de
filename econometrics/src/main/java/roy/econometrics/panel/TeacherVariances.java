package roy.econometrics.panel;

import java.util.stream.Stream;
import roy.econometrics.EstimationException;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;

/**
 * The variances of a teacher's lasting effect, of a class's shock and of a student's, by the
 * moments of Kane and Staiger (2008), and each teacher's effect shrunk by them.
 *
 * @param classroom zero if no teacher has two classes; the teacher's variance then has both
 */
public record TeacherVariances(
    double teacher,
    double classroom,
    double student,
    double[] means,
    double[] shrunk,
    double[] deviations) {
  /** The residuals have a mean of zero, and each class has one teacher. */
  public static TeacherVariances of(double[] residuals, Groups teachers, Groups classes) {
    double[] sizes = classes.sums(Vectors.constant(residuals.length, 1));
    double[] means = Vectors.product(classes.sums(residuals), Vectors.map(sizes, size -> 1 / size));
    double[] within = Vectors.plus(residuals, -1, Vectors.take(means, classes.codes()));
    if (residuals.length == sizes.length) {
      throw new EstimationException(
          "Every class has one student, so sampling error cannot be told from the teacher.");
    }
    double student = Vectors.dot(within, within) / (residuals.length - sizes.length);
    double both =
        (Vectors.dot(Vectors.product(means, means), sizes) - sizes.length * student)
            / residuals.length;
    Groups owners =
        new Groups(
            Stream.of(classes.members()).mapToInt(rows -> teachers.codes()[rows[0]]).toArray(),
            teachers.count());
    double[] totals = Vectors.product(means, sizes);
    double pairs = Vectors.dot(owners.sums(sizes), owners.sums(sizes)) - Vectors.dot(sizes, sizes);
    double teacher =
        Math.max(
            0,
            pairs > 0
                ? (Vectors.dot(owners.sums(totals), owners.sums(totals))
                        - Vectors.dot(totals, totals))
                    / pairs
                : both);
    double classroom = Math.max(0, both - teacher);
    double[] precisions = Vectors.map(sizes, size -> 1 / (classroom + student / size));
    double[] variances =
        Vectors.map(owners.sums(precisions), precision -> teacher / (1 + teacher * precision));
    return new TeacherVariances(
        teacher,
        classroom,
        student,
        Vectors.product(owners.sums(totals), Vectors.map(owners.sums(sizes), size -> 1 / size)),
        Vectors.product(owners.sums(precisions, means), variances),
        Vectors.map(variances, Math::sqrt));
  }
}
