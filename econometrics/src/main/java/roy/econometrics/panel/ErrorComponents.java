package roy.econometrics.panel;

import java.util.List;
import java.util.function.UnaryOperator;
import roy.econometrics.linalg.Basis;
import roy.econometrics.linalg.Columns;
import roy.econometrics.linalg.Groups;
import roy.econometrics.linalg.Vectors;
import roy.econometrics.regression.LinearFit;
import roy.econometrics.regression.LinearProblem;
import roy.econometrics.regression.LinearRegression;
import roy.econometrics.regression.Vcov;

/**
 * The variances of Swamy and Arora (1972), in Baltagi and Chang's (1994) form for groups of unequal
 * size.
 */
public record ErrorComponents(double within, double between, Groups groups) {
  /** A negative variance between groups is set to zero. */
  public static ErrorComponents of(double[] outcome, Columns x, Groups groups) {
    LinearFit inside =
        LinearRegression.fit(
            LinearProblem.of(outcome, x, Vcov.CLASSICAL).absorbing(List.of(groups)));
    double within = inside.weightedSquares() / inside.residualDf();
    double[] sizes = groups.sums(Vectors.constant(outcome.length, 1));
    UnaryOperator<double[]> scaledMeans =
        values ->
            Vectors.product(groups.sums(values), Vectors.map(sizes, size -> 1 / Math.sqrt(size)));
    Basis means = Basis.of(Columns.of(sizes.length, x.list().stream().map(scaledMeans).toList()));
    double[] left = means.residual(scaledMeans.apply(outcome));
    double trace =
        Vectors.sum(
            means.columns().list().stream()
                .mapToDouble(q -> Vectors.dot(Vectors.product(q, q), sizes))
                .toArray());
    return new ErrorComponents(
        within,
        Math.max(
            0,
            (Vectors.dot(left, left) - (sizes.length - means.rank()) * within)
                / (outcome.length - trace)),
        groups);
  }

  /** What makes the errors uncorrelated: a variable less a share of its group's mean. */
  public double[] transform(double[] values) {
    double[] sizes = groups.sums(Vectors.constant(values.length, 1));
    double[] parts =
        Vectors.product(
            groups.sums(values),
            Vectors.map(sizes, size -> (1 - Math.sqrt(within / (within + size * between))) / size));
    return Vectors.plus(values, -1, Vectors.take(parts, groups.codes()));
  }
}
