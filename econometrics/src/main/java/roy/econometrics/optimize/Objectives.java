package roy.econometrics.optimize;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import roy.econometrics.linalg.Matrices;
import roy.econometrics.linalg.Vectors;

/** Ways to make one function to maximise from others. */
public final class Objectives {
  private Objectives() {}

  /** The sum of some functions of the same parameters. */
  public static Objective sum(List<Objective> parts) {
    return at -> {
      List<Objective.Point> points = parts.stream().map(part -> part.at(at)).toList();
      return Objective.Point.of(
          Vectors.sum(points.stream().mapToDouble(Objective.Point::value).toArray()),
          () ->
              points.stream()
                  .map(Objective.Point::gradient)
                  .reduce((a, b) -> Vectors.plus(a, 1, b))
                  .orElseThrow(),
          () ->
              points.stream()
                  .map(Objective.Point::information)
                  .reduce((a, b) -> Matrices.plus(a, 1, b))
                  .orElseThrow());
    };
  }

  /** The log density of independent normal priors with a mean of zero, up to a constant. */
  public static Objective ridge(double[] precisions) {
    return at -> {
      double[] gradient = Vectors.scaled(Vectors.product(precisions, at), -1);
      return Objective.Point.of(
          Vectors.dot(gradient, at) / 2, () -> gradient, () -> Matrices.diagonal(precisions));
    };
  }

  /** A function of some of the parameters, with the others held where {@code all} has them. */
  public static Objective over(Objective objective, int[] free, double[] all) {
    return at -> {
      Objective.Point point = objective.at(Vectors.with(all, free, at));
      return Objective.Point.of(
          point.value(),
          () -> Vectors.take(point.gradient(), free),
          () -> Matrices.select(point.information(), free));
    };
  }

  /** A function of a few parameters, with derivatives from central differences of these sizes. */
  public static Objective differenced(ToDoubleFunction<double[]> function, double[] steps) {
    UnaryOperator<double[]> gradient =
        at ->
            Vectors.concat(
                LeastSquares.differenced(
                        point -> new double[] {function.applyAsDouble(point)}, at, steps)
                    .slopes()
                    .list()
                    .toArray(double[][]::new));
    return at ->
        Objective.Point.of(
            function.applyAsDouble(at),
            () -> gradient.apply(at),
            () -> {
              double[][] slopes =
                  LeastSquares.differenced(gradient, at, Vectors.scaled(steps, 10))
                      .slopes()
                      .list()
                      .toArray(double[][]::new);
              return Matrices.scaled(Matrices.plus(slopes, 1, Matrices.transpose(slopes)), -0.5);
            });
  }
}
